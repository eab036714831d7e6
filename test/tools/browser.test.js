import { chromium } from 'playwright-core';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { requireBinary } from '../support/binaries.js';
import { clock, createApplication, manual, printed, withMissingBean } from './application.js';

const executablePath = requireBinary('chromium', 'chromium-browser', 'google-chrome');
const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`);

const files = {
  'vite.config.mjs': manual('Vite'),
  'index.html': '<!doctype html><link rel="icon" href="data:," /><script type="module" src="/src/main.ts"></script>',
};

let browser;
test.before(async () => (browser = await chromium.launch({ executablePath, args: [...quiet, '--no-first-run'] })));
test.after(() => browser?.close());

/** Starts one of Vite's servers on a free port, and hands `use` a page and the address. */
async function serve(project, command, use) {
  const server = project.start('vite', [command, '--host', '127.0.0.1', '--port', '0']);
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  try {
    await use(page, /http:\S+/.exec(await server.waitFor(/http:\S+\n/))[0]);
  } catch (error) {
    throw new Error(`${error.message}\n${server.output}`, { cause: error });
  } finally {
    await page.close();
    await server.stop();
  }
}

const logged = (page, start) => page.waitForEvent('console', (message) => message.text().startsWith(start));

test('a Vite build caches a self-call in Chromium', async () => {
  const project = await createApplication(files, ['vite']);
  const built = await project.run('vite', ['build']);
  assert.is(built.status, 0, built.output);
  assert.not.match(built.output, 'externalized for browser');
  await serve(project, 'preview', async (page, address) => {
    const [message] = await Promise.all([logged(page, 'Hello'), page.goto(address)]);
    assert.is(message.text(), printed.trim());
  });
});

test("Vite's server shows an error in the page, and reloads it when a scanned file brings the fix", async () => {
  const project = await createApplication(files, ['vite']);
  await serve(project, 'dev', async (page, address) => {
    const [message] = await Promise.all([logged(page, 'Hello'), page.goto(address)]);
    assert.is(message.text(), printed.trim());

    project.write(withMissingBean);
    await page.locator('vite-error-overlay .message-body', { hasText: 'missing-bean' }).waitFor();

    await Promise.all([logged(page, 'clock made'), logged(page, printed.trim()), project.write(clock)]);
  });
});

test.run();
