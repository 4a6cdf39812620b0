import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../../src/core/package.js';
import { createViews } from '../../../src/view.js';
import { controller, makeApp } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { makeSite } from '../../support/site.js';

const files = {
  'widgets/Sales.ts':
    "import { Widget } from 'mullion';\nexport default class Sales extends Widget { static assets = { js: ['Sales.client.ts'] } }",
  'widgets/views/sales.eta': '<canvas></canvas>',
  'widgets/Sales.client.ts': `import Chart from 'chart.js/auto';
import { note } from './store.js';
import legacy, { late, mode } from 'legacy';
import * as all from 'legacy';
import { size } from './sizes.json';
const chart = new Chart(document.querySelector('canvas')!, { type: 'bar', data: { labels: ['a'], datasets: [{ data: [3] }] } });
note({ bars: chart.getDatasetMeta(0).data.length, late: late(), mode, size, same: all.default === legacy && all.late === late });
const lazy = await import('legacy');
note({ lazy: lazy.default === legacy && lazy.mode === mode });`,
  'widgets/Count.eta': 'count',
  'widgets/Count.client.js': `import { Chart } from 'chart.js';
import { note } from './store';
import legacy from 'legacy';
note({ charts: Object.keys(Chart.instances).length, runs: legacy.runs(), env: process.env.NODE_ENV });`,
  'widgets/Styled.eta': '',
  'widgets/Styled.client.ts': "import 'legacy/look.css';",
  'widgets/sizes.json': '{ "size": 7 }',
  'widgets/store.ts':
    'const notes: object = ((window as any).notes = {});\nexport const note = (more: object) => Object.assign(notes, more);',
  'node_modules/legacy/package.json': '{ "main": "main", "browser": { "fs": false } }',
  'node_modules/legacy/main.js': `global.runs = (global.runs || 0) + 1;
exports.early = 'early';
exports.runs = () => global.runs;
exports.late = require('./circle').late;
exports.mode = process.env.NODE_ENV === 'production' ? require('./mode.json') : require('./absent-in-production');
require('fs');
try { require('optional'); } catch {}`,
  'node_modules/legacy/circle.js':
    "const { early } = require('./main'); this.late = () => early + require('modern').word;",
  'node_modules/legacy/mode.json': '"live"',
  'node_modules/legacy/look.css': 'body { color: rgb(1, 2, 3); }',
  'node_modules/modern/index.js': "export const word = ' ✓ 100%';",
  'views/site/index.eta':
    "<!doctype html><head><link rel=icon href=data:,></head><body><% widget('Sales'); widget('Styled'); $page.registerBundle('mullion') %><p></p></body>",
  'views/site/later.eta': "<% widget('Count') %>",
  'views/alone.eta':
    "<!doctype html><head></head><body><% widget('Sales'); cache('k', () => { widget('Count') }) %></body>",
};

const NOTES = {
  bars: 1,
  late: 'early ✓ 100%',
  mode: 'live',
  size: 7,
  same: true,
  lazy: true,
  charts: 1,
  runs: 1,
  env: 'production',
};

function siteWithChart() {
  const root = makeSite(files);
  mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  symlinkSync(path.join(PACKAGE_ROOT, 'node_modules/chart.js'), path.join(root, 'node_modules/chart.js'));
  return root;
}

describeInBrowser('scripts that import packages', { timeout: 60_000 }, () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()), 60_000);
  afterAll(() => browser.close());

  async function newTab() {
    const tab = await browser.newPage();
    onTestFinished(() => tab.close());
    const problems: string[] = [];
    tab.on('pageerror', ({ message }) => problems.push(message));
    tab.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    const seen = async () => ({ problems, notes: await tab.evaluate('window.notes') });
    return { tab, seen: () => expect.poll(seen, { timeout: 20_000 }) };
  }

  it('run once under a strict policy, also when a fragment brings another', async () => {
    const site = controller({
      actionIndex() {
        return this.render('index');
      },
      actionLater() {
        return this.renderAjax('later');
      },
    });
    const { app, logs } = await makeApp({}, { basePath: siteWithChart(), csp: true, controllerMap: { site } });
    const { tab, seen } = await newTab();
    await tab.goto(await app.listen({ port: 0, host: '127.0.0.1' }));
    await seen().toMatchObject({ problems: [], notes: { lazy: true } });
    await tab.evaluate("Mullion.load('p', '/site/later').then(() => {})");
    await seen().toEqual({ problems: [], notes: NOTES });
    expect([await tab.evaluate('getComputedStyle(document.body).color'), logs]).toEqual(['rgb(1, 2, 3)', []]);
  });

  it('are written into a page that has no server, in one import map', async () => {
    const views = await createViews({ basePath: siteWithChart() });
    const html = String(await views.render('alone'));
    expect([html.match(/importmap/g)!.length, String(await views.render('alone')) === html]).toEqual([1, true]);
    const { tab, seen } = await newTab();
    await tab.setContent(html);
    await seen().toEqual({ problems: [], notes: NOTES });
  });
});
