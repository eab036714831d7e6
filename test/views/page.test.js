import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { requireBinary } from '../support/binaries.js';
import { createProject } from '../support/packed.js';
import { compilerOptions } from '../projects/support.js';
import { large, odd, oddNames, projectOf, security, shop } from './programs.js';

const executablePath = requireBinary('chromium', 'chromium-browser', 'google-chrome');
const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`);

let browser;
test.before(async () => (browser = await chromium.launch({ executablePath, args: [...quiet, '--no-first-run'] })));
test.after(() => browser?.close());

/** Opens a project's page from disk. Whatever `use` does, the page must load nothing else and report no error. */
async function onPage({ folder, prewire }, use) {
  assert.match((await prewire('graph')).stdout, 'Wrote prewire-graph.html.');
  const address = pathToFileURL(path.join(folder, 'prewire-graph.html')).href;
  const page = await browser.newPage({ viewport: { width: 1360, height: 760 } });
  const trouble = [];
  page.on('pageerror', ({ stack }) => trouble.push(stack));
  page.on('console', (message) => trouble.push(message.text()));
  page.on('request', (request) => request.url() === address || trouble.push(request.url()));
  try {
    await page.goto(address);
    await use(page, (selector) => page.locator(selector).allTextContents());
    assert.equal(trouble, []);
  } finally {
    await page.close();
  }
}

const selected = (page, name) => page.locator('.node.selected text').getByText(name, { exact: true }).waitFor();
const NAME = 'text:not(.sub)';

test('the packed command draws a failing build, with its phases and its chain', async () => {
  const project = await createProject({ files: { ...security(), 'tsconfig.json': { compilerOptions } } });
  await onPage({ folder: project.folder, prewire: (...args) => project.run('prewire', args) }, async (page, texts) => {
    assert.equal(await texts('#order h2'), ['Priority phase', 'Ordered phase', 'After all processors']);
    assert.equal(await texts(`.node.early ${NAME}`), ['userService']);
    assert.equal(await texts(`.node.chain ${NAME}`), ['securityFilter', 'securityManager', 'authRealm']);
    assert.is(await page.locator('.link.early').count(), 3);
    assert.match(await page.textContent('#details'), 'help: inject Lazy<UserService> in authRealm');

    await page.locator('.node', { hasText: 'securityManager' }).click();
    assert.equal(await texts('#details h2, [aria-selected=true] .name'), ['securityManager', 'securityManager']);
    await page.locator('#details button', { hasText: 'authRealm' }).click();
    await selected(page, 'authRealm');
  });
});

test('the keyboard searches, selects, follows and zooms; each profile has its plan', () =>
  onPage(projectOf(shop), async (page, texts) => {
    assert.equal(await texts(`.node.proxied ${NAME}`), ['catalogue']);
    await page.keyboard.type('/proxied');
    assert.equal(await texts('[role=option]:visible .name'), ['catalogue']);
    assert.equal(await texts(`.node:not(.dim) ${NAME}`), ['catalogue']);
    for (const [key, name] of [
      ['Enter', 'catalogue'],
      ['Escape', 'catalogue'],
      ['ArrowLeft', 'basket'],
      ['ArrowRight', 'catalogue'],
      ['Home', 'cacheManager'],
      ['ArrowDown', 'proxyProcessor'],
      ['End', 'basket'],
    ]) {
      await page.keyboard.press(key);
      await selected(page, name);
    }
    const width = async () => Number(await page.getAttribute('#canvas svg', 'width'));
    const before = await width();
    await page.keyboard.press('+');
    assert.ok((await width()) > before);

    assert.ok((await texts('.name')).includes('smtp'));
    await page.selectOption('#plans', { label: "Shop, profile 'test'" });
    assert.equal(
      (await texts('.name')).filter((name) => /smtp|outbox/.test(name)),
      ['outbox'],
    );
  }));

test('cycles, self-injection and missing beans are drawn, and their errors listed', () => {
  const main = `import * as p from 'prewire';
    interface Absent {}
    class A { @p.Autowired() self!: p.Lazy<A>; constructor(b: B, absent: Absent) {} }
    class B { constructor(a: A) {} }
    @p.Import(A, B) class App {}
    await p.createContext(App);`;
  return onPage(projectOf({ 'src/main.ts': main }), async (page, texts) => {
    assert.is(await page.locator('.link').count(), 3);
    assert.equal((await texts('.finding .code')).map((text) => /missing-bean|dependency-cycle/.exec(text)[0]).sort(), [
      'dependency-cycle',
      'missing-bean',
    ]);
  });
});

test('names stay text', () =>
  onPage(projectOf(odd), async (page, texts) => {
    await page.locator('[role=option]', { hasText: 'onerror' }).click();
    assert.equal(await texts('#details h2'), [oddNames[0]]);
    assert.match(await page.textContent('#details'), `@Cacheable('${oddNames[0]}')`);
    assert.equal([await page.title(), await page.locator('img').count()], ['App · Prewire', 0]);
  }));

test('at 1,000 beans, all are listed and the surroundings of the selection are drawn', () =>
  onPage(projectOf(large(1000, 1)), async (page, texts) => {
    assert.is(await page.locator('[role=option]').count(), 1005);
    assert.equal(await texts(`.node.early ${NAME}, .node.chain ${NAME}`), ['service9', 'filter']);
    for (const name of ['service987', 'log']) {
      await page.fill('#search', name);
      await page.keyboard.press('Enter');
      await selected(page, name);
      assert.ok((await page.locator('.node').count()) <= 24);
    }
    assert.match(await page.textContent('.node.selected .sub'), '+977');
    await page.getByRole('button', { name: 'Show all 1000' }).click();
    await page.locator('#details button', { hasText: 'service999' }).click();
    await selected(page, 'service999');
  }));

test.run();
