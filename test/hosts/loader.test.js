import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { linkTree, root } from '../support/files.js';
import { freePort } from '../support/ports.js';
import { clock, createApplication, manual, printed, throwPlace, withMissingBean } from '../tools/application.js';

const rspack = (files) =>
  createApplication({ 'rspack.config.mjs': manual('Rspack'), ...files }, ['@rspack/core', '@rspack/cli']);
const started = (project) => project.run('node', ['--enable-source-maps', 'dist/main.cjs']);

test('Rspack builds a program that caches, with source maps, and fails once with the diagnostics', async () => {
  const project = await rspack();
  const built = await project.run('rspack', ['build']);
  assert.is(built.status, 0, built.output);
  const { stdout } = await started(project);
  assert.ok(stdout.startsWith(printed), stdout);
  assert.match(stdout, throwPlace);

  project.write(withMissingBean);
  project.remove('dist');
  const failed = await project.run('rspack', ['build']);
  assert.is(failed.output.match(/error PW\d+ missing-bean/g)?.length, 1, failed.output);
  assert.equal([failed.status, project.exists('dist/main.cjs')], [1, false]);
});

test("Rspack's watch follows an error, and a new file that nothing imports", async () => {
  const project = await rspack();
  const watch = project.start('rspack', ['build', '--watch']);
  try {
    await watch.waitFor('compiled successfully');
    project.write(withMissingBean);
    await watch.waitFor(/missing-bean[^]*compiled with/);
    project.write(clock);
    await watch.waitFor('compiled successfully');
    assert.match((await started(project)).stdout, 'clock made');
  } finally {
    await watch.stop();
  }
});

test("in Rspack, webpack's plugin names the loader", async () => {
  const result = await (await rspack({ 'rspack.config.mjs': manual('webpack') })).run('rspack', ['build']);
  assert.match(result.output, "In Rspack, use the loader: { test: /\\.tsx?$/, loader: 'prewire/loader' }");
  assert.is.not(result.status, 0);
});

const nextFiles = {
  'next.config.mjs': manual('Next.js'),
  'tsconfig.json': {
    compilerOptions: {
      target: 'ES2022',
      module: 'esnext',
      moduleResolution: 'bundler',
      strict: true,
      skipLibCheck: true,
    },
    include: ['**/*.ts', '**/*.tsx'],
  },
  'server/beans/prices.ts': `import { Cacheable, Service } from 'prewire';
    @Service() export class Prices {
      loads = 0;
      @Cacheable('prices') of(item: string): number { return item.length + this.loads++; }
      twice(item: string): number { return this.of(item) + this.of(item); }
    }`,
  'server/app.ts': `import { ComponentScan, Configuration, EnableCaching, createContext } from 'prewire';
    @Configuration() @ComponentScan('./beans') @EnableCaching() class AppConfig {}
    export const app = createContext(AppConfig);`,
  'app/layout.tsx':
    'export default function Layout({ children }: any) { return <html><body>{children}</body></html>; }',
  'app/counter.tsx': `'use client';
    import { useState } from 'react';
    export function Counter() { return <i>{useState('client')[0]}</i>; }`,
  'app/page.tsx': `import { app } from '../server/app';
    import { Prices } from '../server/beans/prices';
    import { Counter } from './counter';
    export const dynamic = 'force-dynamic';
    export default async function Page() {
      return <><b>{'costs ' + (await app).get(Prices).twice('tea')}</b><Counter /></>;
    }`,
};

test('Next.js on Turbopack serves a cached self-call, in development and from a build', async () => {
  const project = await createApplication(nextFiles);
  project.remove('src');
  // Turbopack follows no link that leaves the project.
  const own = fs.realpathSync(project.path('node_modules/prewire/node_modules'));
  fs.unlinkSync(project.path('node_modules/prewire/node_modules'));
  linkTree(own, project.path('node_modules/prewire/node_modules'));
  linkTree(path.join(root, 'test/hosts/node_modules'), project.path('node_modules'));
  linkTree(path.join(root, 'node_modules/typescript'), project.path('node_modules/typescript'));
  const options = { env: { NEXT_TELEMETRY_DISABLED: '1' }, timeout: 300_000 };

  async function serve(command, work) {
    const port = await freePort();
    const server = project.start('next', [command, '--hostname', '127.0.0.1', '--port', String(port)], options);
    const page = async (pattern) => {
      for (let tries = 0; ; tries++, await sleep(200)) {
        const text = await (await fetch(`http://127.0.0.1:${port}/`)).text();
        if (pattern.test(text) || tries > 150) return assert.match(text, pattern, server.output);
      }
    };
    try {
      await server.waitFor('Ready');
      await work(page, server);
    } finally {
      await server.stop();
    }
  }

  await serve('dev', async (page, server) => {
    await page(/<b>costs 6<\/b><i>client<\/i>/);
    project.write({
      'server/beans/warm.ts': `import { Component } from 'prewire';
        import { Prices } from './prices';
        @Component() export class Warm { constructor(prices: Prices) { prices.loads = 10; } }`,
    });
    await page(/costs 26/);
    assert.not.match(server.output, 'error');
  });
  const built = await project.run('next', ['build'], options);
  assert.is(built.status, 0, built.output);
  await serve('start', (page) => page(/costs 26/));

  project.write({
    'server/beans/warm.ts': project.read('server/beans/warm.ts').replace('Prices)', 'Prices, date: Date)'),
  });
  const failed = await project.run('next', ['build'], options);
  assert.match(failed.output, /error PW\d+ missing-bean/, failed.output);
  assert.is(failed.status, 1);
});

test.run();
