import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { BUILT_IN_WIDGETS } from '../../../src/widgets/builtin/index.js';
import { controllerFile } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { run } from '../../support/cli.js';
import { makeSite, writeFiles } from '../../support/site.js';

const config = (name: string) => `export default { name: '${name}', csp: true, compress: true };`;
const SITE = {
  'mullion.config.ts': config('Demo'),
  'controllers/SiteController.ts': controllerFile(`actionIndex() { return this.render('index'); }
    actionStream() { return this.stream('index'); }`),
  'views/layouts/main.eta': `<!doctype html><html><head></head><body><%= $app.name %> <%= $content %></body></html>`,
  'views/site/index.eta': `<% cache('side', () => { %><% widget('Badge', { text: 'one' }) %><% }) %>`,
  'widgets/Badge.eta': `<b><%= text %> <%= $t('Hello') %></b>`,
  'widgets/Badge.examples.ts': `export default { Plain: { props: {} }, Own: { template: "<% widget('Badge', { text }) %>", data: { text: '<own>' } } };`,
  'modules/shop/widgets/Price.eta': '9.99',
  'messages/de/app.json': '{ "Hello": "Hallo" }',
  'themes/night/theme.json':
    '{ "widgets": { "Badge": { "text": "dark" } }, "skins": { "Badge": { "loud": { "text": "LOUD" } } } }',
};

describeInBrowser('mullion dev', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function start(files = {}) {
    const root = makeSite({ ...SITE, ...files });
    const address = await run(['dev', root]).address();
    const context = await browser.newContext();
    onTestFinished(() => context.close());
    const open = async (path = '') => {
      const page = await context.newPage();
      await page.goto(address + path);
      return page;
    };
    return { open, address, save: (changed: Record<string, string>) => writeFiles(root, changed) };
  }
  const shows = (page: Page, text: string) => page.getByText(text).first().waitFor();

  it('reloads many tabs, streamed or not, under a strict policy', async () => {
    const { open, save } = await start();
    const pages = [];
    for (let tab = 0; tab < 7; tab++) pages.push(await open(tab % 2 ? 'site/stream' : ''));
    save({ 'widgets/Badge.eta': 'edited' });
    for (const page of pages) await shows(page, 'Demo edited');
    for (const page of pages.splice(2)) await page.close();
    save({ 'mullion.config.ts': config('Renamed') });
    for (const page of pages) await shows(page, 'Renamed edited');
  });

  it('shows a site that cannot start, then a broken view, and recovers from each', async () => {
    const { open, save } = await start({ 'mullion.config.ts': 'export default {\n  name: ,\n};' });
    const page = await open();
    expect(await page.locator('.marked').innerText()).toContain('name: ,');
    save({ 'mullion.config.ts': config('Mended') });
    await shows(page, 'Mended one');
    save({ 'views/site/index.eta': '<%= nothing %>' });
    await shows(page, 'MULLION_UNKNOWN_NAME');
    save({ 'views/site/index.eta': 'whole again' });
    await shows(page, 'Mended whole again');
  });

  it('applies stylesheets without a reload, and reloads for scripts without a restart', async () => {
    const colour = (selector: string, red: number) => `${selector} { color: rgb(${red}, 0, 0) }`;
    const shared = (word: string) => `export const word = '${word}';`;
    const { open, save } = await start({
      'mullion.config.ts': `export default { csp: true, theme: 'night' };`,
      'controllers/SiteController.ts': controllerFile(`async actionIndex() {
        const { word } = await import('../lib/shared.mjs');
        return this.render('styled', { word, pid: process.pid }); }`),
      'views/layouts/main.eta': `<!doctype html><html><head><link rel="stylesheet" href="/plain.css">
        <link rel="stylesheet" href="<%= $asset('hashed.css') %>"><style>@import '/inline.css'; main { height: 4000px }</style>
        </head><body><main><%= $content %></main></body></html>`,
      'views/site/styled.ejs': `<input><h1><%= pid %></h1><h2>server <%= word %></h2><h3></h3><h4></h4><h5></h5><h6></h6>
        <widget:Badge />`,
      'themes/night/theme.json': '{ "bundles": [{ "css": ["night.css"] }] }',
      'themes/night/public/night.css': colour('h1', 1),
      'public/plain.css': `@import 'plain-part.css'; ${colour('h2', 1)}`,
      'public/plain-part.css': colour('h3', 1),
      'public/hashed.css': `@import 'hashed-part.css';`,
      'public/hashed-part.css': colour('h4', 1),
      'public/inline.css': colour('h5', 1),
      'widgets/Badge.eta': '<b></b>',
      'widgets/Badge.css': colour('h6', 1),
      'widgets/Badge.client.js': `import { word } from '../lib/shared.mjs'; import { word as own } from '../lib/own.js';
        document.querySelector('b').textContent = word + ' ' + own;`,
      'lib/shared.mjs': shared('one'),
      'lib/own.js': shared('two'),
    });
    const page = await open();
    await shows(page, 'one two');
    const pid = await page.locator('h1').innerText();
    await page.locator('input').fill('typed');
    await page.evaluate('scrollTo(0, 700)');
    const files = [
      'themes/night/public/night.css',
      'public/plain.css',
      'public/plain-part.css',
      'public/hashed-part.css',
      'public/inline.css',
      'widgets/Badge.css',
    ];
    for (const [index, file] of files.entries()) {
      const selector = `h${index + 1}`;
      save({ [file]: (index === 1 ? `@import 'plain-part.css';` : '') + colour(selector, 2) });
      const current = () => page.evaluate(`getComputedStyle(document.querySelector('${selector}')).color`);
      await expect.poll(current, { message: file, timeout: 10_000 }).toBe('rgb(2, 0, 0)');
    }
    expect([await page.locator('input').inputValue(), await page.evaluate('scrollY')]).toEqual(['typed', 700]);
    await expect.poll(() => page.locator('link').count(), { timeout: 10_000 }).toBe(4);

    save({ 'lib/own.js': shared('three') });
    await shows(page, 'one three');
    expect(await page.locator('h1').innerText()).toBe(pid);
    save({ 'lib/shared.mjs': shared('four') });
    await shows(page, 'server four');
    await shows(page, 'four three');
  });

  it('opens an error at its message, and returns to the same place once it is fixed', async () => {
    const long = '<p>line</p>'.repeat(200);
    const { open, save } = await start({ 'views/site/index.eta': long });
    const page = await open();
    await page.setViewportSize({ width: 800, height: 200 });
    await page.evaluate('scrollTo(0, 300)');
    for (const name of ['nothing', 'missing']) {
      save({ 'views/site/index.eta': `<%= ${name} %>` });
      await shows(page, `"${name}" was not passed`);
      await page.waitForLoadState();
      expect(await page.evaluate('document.body.scrollHeight > 400 && scrollY')).toBe(0);
    }
    save({ 'views/site/index.eta': `${long}whole again` });
    await shows(page, 'whole again');
    await expect.poll(() => page.evaluate('[scrollY, history.scrollRestoration]')).toEqual([300, 'auto']);
  });

  it('has a gallery with switches, in which every built-in example and system view renders', async () => {
    const { open, address } = await start();
    const page = await open('_mullion/widgets');
    const example = (title: string, text: string) => page.frameLocator(`[title=${title}]`).getByText(text).waitFor();
    await example('Own', '<own> Hello');
    await page.getByLabel('Theme').selectOption('night');
    await example('Plain', 'dark Hello');
    await page.getByLabel('Skin').selectOption('loud');
    await example('Plain', 'LOUD Hello');
    await shows(page, '<widget:Badge skin="loud" />');
    await page.getByLabel('Language').fill('de');
    await page.keyboard.press('Enter');
    await example('Plain', 'LOUD Hallo');
    await page.getByRole('link', { name: 'Price' }).click();
    await example('Defaults', '9.99');

    const links = await page.locator('.side a').evaluateAll((all) => all.map((link: any) => [link.text, link.href]));
    const builtIn = Object.keys(BUILT_IN_WIDGETS).filter((name) => name !== 'ActiveFormScript');
    expect(links.map(([name]) => name)).toEqual(expect.arrayContaining([...builtIn, 'error404', 'exception']));
    for (const [name, href] of links.slice(1)) {
      const frames = [...(await (await fetch(href)).text()).matchAll(/<iframe src="\/([^"]+)/g)];
      expect(frames.length, name).toBeGreaterThan(0);
      for (const [, url] of frames) {
        const frame = await fetch(address + url.replaceAll('&amp;', '&'));
        expect(frame.status, `${name}: ${/<pre>[^<]*/.exec(await frame.text())}`).toBe(200);
      }
    }
  });

  it('shows the tree of the last page, with its files and cache hits', async () => {
    const { open } = await start();
    const tree = async () => {
      await open();
      const rows = await (await open('_mullion/last')).locator('tbody tr').allInnerTexts();
      return rows.map((row) => row.replace(/\s+/g, ' ').replace(/ \d+\.\d\d ms $/, ''));
    };
    const [view, layout] = ['view site/index views/site/index.eta', 'layout layouts/main views/layouts/main.eta'];
    expect(await tree()).toEqual([view, 'cache side miss', 'widget Badge', 'view badge widgets/Badge.eta', layout]);
    expect(await tree()).toEqual([view, 'cache side hit', layout]);
  });
});
