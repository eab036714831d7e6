// Builds the example service as its README says, and starts it on a free loopback port.
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../support/files.js';
import { runOrThrow, start } from '../support/processes.js';
import { apps, prewire } from './apps.js';

export { apps };

/** Gives the bundle's path. It lies below the examples, where the native package that stays outside it is installed. */
export async function buildShop() {
  const folder = temporaryFolder(path.join(apps, '.tmp'));
  const bundle = path.join(folder, 'dist/main.js');
  await runOrThrow(process.execPath, [prewire, 'build', 'shop/src/main.ts', '--outfile', bundle], { cwd: apps });
  fs.copyFileSync(path.join(apps, 'shop/settings.yaml'), path.join(folder, 'settings.yaml'));
  return bundle;
}

export const tokens = { root: 'root-token', ada: 'ada-token', bob: 'bob-token' };

/** `send(name, 'GET /products', body)` makes a request as that account, or as nobody, and gives `[status, body]`. */
export async function startShop(bundle, { redis, env, timeout } = {}) {
  const settings = {
    HTTP_HOST: '127.0.0.1',
    HTTP_PORT: '0',
    DATABASE_FILE: undefined,
    LOG_LEVEL: undefined,
    REDIS_URL: redis?.url,
    SHOP_ADMINS: `root:${tokens.root}`,
    SHOP_CUSTOMERS: `ada:${tokens.ada},bob:${tokens.bob}`,
    ...env,
  };
  const shop = start(process.execPath, [bundle, ...(redis ? ['--redis'] : [])], { env: settings, timeout });
  const started = await shop.waitFor(/is open at \S+\n/).catch(async (error) => {
    await shop.stop('SIGKILL');
    throw error;
  });
  const url = started.trim().split(' ').at(-1);

  async function send(name, request, body) {
    const [method, target] = request.split(' ');
    const headers = {
      ...(name && { authorization: `Bearer ${tokens[name] ?? name}` }),
      ...(body && { 'content-type': 'application/json' }),
    };
    const answer = await fetch(url + target, { method, headers, body: body && JSON.stringify(body) });
    return [answer.status, await answer.json()];
  }
  return Object.assign(shop, { url, send });
}
