import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../../src/core/package.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { run } from '../../support/cli.js';
import { makeSite, writeFiles } from '../../support/site.js';

const MAIN = (word: string) => `import './main.css';
document.body.dataset.word = '${word}' as string;
void import('./lazy.js');
import.meta.hot?.accept();`;

/** What `mullion new --tailwind` writes, with a script and a `baseUrl` added. */
async function tailwindSite() {
  const root = makeSite();
  expect((await run(['new', root, '--tailwind']).ended).code).toBe(0);
  mkdirSync(path.join(root, 'node_modules'));
  symlinkSync(PACKAGE_ROOT, path.join(root, 'node_modules/mullion'));
  for (const name of ['vite', 'tailwindcss', '@tailwindcss'])
    symlinkSync(path.join(PACKAGE_ROOT, 'node_modules', name), path.join(root, 'node_modules', name));
  const edit = (name: string, from: string, to: string) =>
    writeFiles(root, { [name]: readFileSync(path.join(root, name), 'utf8').replace(from, to) });
  edit('vite.config.ts', "'src/style.css'", "'src/style.css', 'src/main.ts'");
  edit('mullion.config.ts', 'urlManager: {', "urlManager: { baseUrl: '/shop',");
  edit('views/layouts/main.eta', '</head>', "<% $page.registerEntry('src/main.ts') %></head>");
  writeFiles(root, {
    'src/main.ts': MAIN('first'),
    'src/main.css': 'body { --main: 1; }',
    'src/lazy.ts': "import './lazy.css'; document.body.dataset.lazy = 'ran';",
    'src/lazy.css': 'body { --lazy: 1; background-image: url(./dot.svg?no-inline); }',
    'src/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  });
  return { root, edit };
}

const STATE = `(() => {
  const style = (selector, name) => getComputedStyle(document.querySelector(selector)).getPropertyValue(name);
  const { word, lazy, kept } = document.body.dataset;
  return { word, lazy, kept, size: style('h1', 'font-size'), menu: style('nav ul', 'display'), own: style('body', '--main') + style('body', '--lazy') };
})()`;
const START = { word: 'first', lazy: 'ran', size: '36px', menu: 'flex', own: '11' };

describeInBrowser('a site with Vite and Tailwind', { timeout: 120_000 }, () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()), 60_000);
  afterAll(() => browser.close());

  async function open(url: string) {
    const tab = await browser.newPage();
    onTestFinished(() => tab.close());
    const problems: string[] = [];
    tab.on('pageerror', ({ message }) => problems.push(message));
    tab.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    await tab.goto(url);
    const shows = (state: object) =>
      expect.poll(() => tab.evaluate(STATE).catch(() => problems), { timeout: 30_000 }).toMatchObject(state);
    return { tab, problems, shows };
  }

  it('has hot updates under mullion dev, a strict policy and a restart', async () => {
    const { root, edit } = await tailwindSite();
    const dev = run(['dev', root]);
    const url = await dev.address();
    const { tab, problems, shows } = await open(url);
    await shows(START);

    edit('views/site/index.eta', 'text-4xl', 'text-7xl');
    await shows({ size: '72px' });
    writeFiles(root, { 'views/site/new.eta': '<i class="pt-[123px]"></i>' });
    const sheet = () => fetch(new URL('/_mullion/vite/src/style.css?direct', url)).then((answer) => answer.text());
    await expect.poll(sheet, { timeout: 30_000 }).toContain('123px');

    edit('mullion.config.ts', 'My site', 'Renamed');
    await expect.poll(() => tab.title().catch(() => ''), { timeout: 30_000 }).toBe('Renamed');
    await shows({ ...START, size: '72px' });
    await tab.evaluate("document.body.dataset.kept = 'yes'");
    writeFiles(root, { 'src/main.ts': MAIN('second'), 'src/main.css': 'body { --main: 2; }' });
    await shows({ word: 'second', own: '21', kept: 'yes' });
    expect([problems, dev.seen.out.match(/Restarting.*/g)]).toEqual([[], ['Restarting for mullion.config.ts']]);
    for (const name of ['mullion.config.ts', 'models/HelloForm.ts', 'widgets/Card.ts', 'views/site/index.eta'])
      expect([name, (await fetch(new URL(`/_mullion/vite/${name}`, url))).status]).toEqual([name, 403]);

    writeFiles(root, {
      'widgets/Card.client.ts': "document.title = 'Typed' as string;",
      'widgets/Card.ts': `import { Widget } from 'mullion';
        export default class Card extends Widget {
          static assets = { js: ['Card.client.ts'] }; static slots = { footer: {} }; title = '';
        }`,
    });
    await expect.poll(() => tab.title().catch(() => ''), { timeout: 30_000 }).toBe('Typed');

    dev.child.kill('SIGTERM');
    expect((await dev.ended).code).toBe(0);
  });

  it("shows a mistake in Vite's configuration, and goes on when it is mended", async () => {
    const root = makeSite({
      'mullion.config.js': 'export default { vite: true };',
      'controllers/SiteController.js':
        "import { Controller } from 'mullion';\nexport default class extends Controller { actionIndex() { return this.render('index'); } }",
      'views/site/index.eta': "<% $page.registerEntry('main.js') %>",
      'main.js': "document.title = 'Runs';",
      'vite.config.mjs': "throw new Error('No such plugin');",
    });
    const { tab } = await open(await run(['dev', root]).address());
    expect(await tab.content()).toContain('No such plugin');
    writeFiles(root, { 'vite.config.mjs': 'export default {};' });
    await expect.poll(() => tab.title().catch(() => ''), { timeout: 30_000 }).toBe('Runs');
  });

  it('is served from its build in production', async () => {
    const { root } = await tailwindSite();
    const env = { ...process.env, NODE_ENV: 'production' };
    execFileSync(process.execPath, ['node_modules/vite/bin/vite.js', 'build'], { cwd: root, env });
    const { tab, problems, shows } = await open(await run(['start', root]).address());
    await shows(START);
    await tab.waitForLoadState('networkidle');
    expect(problems).toEqual([]);
  });
});
