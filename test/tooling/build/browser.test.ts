import path from 'node:path';
import fastifyStatic from '@fastify/static';
import Fastify from 'fastify';
import { expect, onTestFinished, test } from 'vitest';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { run } from '../../support/cli.js';
import { makeSite } from '../../support/site.js';
import { controller } from './site.js';

describeInBrowser('a built site on a plain file server', () => {
  test('has pagers, redirects and widgets with scripts that work', async () => {
    const root = makeSite({
      'mullion.config.ts': `export default { csp: true, theme: 'basic', urlManager: { baseUrl: '/blog' } };`,
      'controllers/SiteController.ts': controller(`
        actionIndex() { return this.render('index'); }
        actionOld() { return this.redirect(['list']); }
        actionList() { return this.render('list', { rows: new ArrayDataProvider(['ash', 'beech', 'cedar'].map((name) => ({ name }))) }); }`),
      'views/layouts/main.eta':
        '<!doctype html><html><head><title>Trees</title></head><body><%= $content %></body></html>',
      'views/site/index.eta': `<a href="<%= $url('old') %>">Trees</a>`,
      'views/site/list.eta': `<% widget('GridView', { dataProvider: rows, columns: ['name'], pageSize: 1, pageParam: 'page', inPlace: true }) %><widget:Counter />`,
      'widgets/Counter.eta': '<button id="count">0</button>',
      'widgets/Counter.client.ts': `import { next } from './next.js';
        const button: HTMLElement = document.querySelector('#count')!;
        button.addEventListener('click', () => (button.textContent = next(button.textContent)));`,
      'widgets/next.js': 'export const next = (text) => String(Number(text) + 1);',
    });
    const { code, out, err } = await run(['build'], {}, root).ended;
    expect([code, err]).toEqual([0, expect.stringContaining('/blog/site/list?page=2 is /blog/site/list/page/2/')]);
    expect(out).toMatch(/^\[1\/\d+\]\n\nWrote 5 pages, 1 redirect, \d+ assets and 1 public file to dist in/);

    const server = Fastify().register(fastifyStatic, {
      root: path.join(root, 'dist'),
      prefix: '/blog/',
      redirect: true,
    });
    onTestFinished(() => server.close());
    const origin = await server.listen({ host: '127.0.0.1', port: 0 });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const problems: string[] = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on(
      'response',
      (response) => response.status() >= 400 && !response.url().endsWith('.ico') && problems.push(response.url()),
    );

    await page.goto(`${origin}/blog/`);
    await page.getByText('Trees').click();
    await page.waitForURL(/site\/list/);
    await page.click('#count');
    await page.getByRole('link', { name: /2/ }).click();
    await page.getByText('beech').waitFor();
    // The count shows that the rows were swapped in place.
    expect([page.url(), await page.textContent('#count')]).toEqual([`${origin}/blog/site/list/page/2/`, '1']);
    await page.reload();
    await page.getByRole('link', { name: /3/ }).click();
    await page.getByText('cedar').waitFor();
    expect(problems).toEqual([]);
  });
});
