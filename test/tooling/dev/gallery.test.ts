import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, beforeAll, expect, it, onTestFinished, test, vi } from 'vitest';
import type { Browser } from 'playwright-core';
import { html } from '../../../src/index.js';
import { createServer } from '../../../src/server/fastify/create-app.js';
import { renderWidget } from '../../../src/testing.js';
import * as compiler from '../../../src/tooling/check/types/compiler.js';
import { describeGallery } from '../../../src/tooling/dev/gallery/gallery.js';
import { usageOf } from '../../../src/tooling/dev/gallery/usage.js';
import { addTools } from '../../../src/tooling/dev/tools.js';
import { controllerFile } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { run } from '../../support/cli.js';
import { makeSite } from '../../support/site.js';
import { siteViews } from '../../support/views.js';

const SITE = {
  'widgets/Table.ts': `import { Widget } from 'mullion';
    type Size = 'small' | 'large';
    /** Rows under \`column\` headings. */
    export default class Table extends Widget {
      static override slots = {
        /** One for each heading. */
        column: { many: true },
        cell: { required: true },
      };
      /** Above the table. */
      caption = 'Rows';
      size: Size = 'small';
      /** How many are shown. */
      limit: number | undefined = undefined;
      striped = false;
      rows: { name: string }[] = [];
    }`,
  'widgets/views/table.eta': `<% /** @slot {{ row: { name: string } }} cell */ %><table class="<%= size %> <%= striped === true %>"><caption><%= caption %></caption>
    <tr><% for (const column of this.slotList('column')) { %><th><%= column.props.label %><%= column.content %></th><% } %></tr>
    <% for (const row of rows.slice(0, limit)) { %><tr><td colspan="2"><%= this.renderSlot('cell', { row }) %></td></tr><% } %></table>`,
  'widgets/Table.examples.ts': `import { html } from 'mullion';
    export default { Plain: { props: { rows: [{ name: 'Ann' }, { name: 'Bob' }] }, slots: {
      column: [{ props: { label: 'Name' } }, { props: { label: 'Age' }, body: '?' }],
      cell: ({ row }) => html\`<b>\${row.name}</b>\`,
    } } };`,
  'widgets/Note.js': `import { Alert } from 'mullion';
    export default class Note extends Alert {
      /** Who wrote it.
       * @type {'me' | 'you'} */
      author = 'me';
      run() { return this.author; }
    }`,
  'widgets/Badge.eta': `<% /**
     * A word in a pill.
     * @param {string} [text='New'] - What it says.
     * @param {'good' | 'bad'} [tone]
     * @slot {{ text: string }} icon - Before the text.
     */ %><b><%= it.text ?? 'New' %><%= this.renderSlot('icon', { text: it.text }) %></b>`,
  'controllers/SiteController.js': controllerFile(`actionIndex() { return this.render('index'); }`),
  'views/site/index.eta': `<widget:Table rows="<%= [{ name: 'A' }, { name: 'B' }, {}] %>">
    <slot:cell let="row"><%= row.name %><% if (!row.name) { %><widget:Badge /><% } %></slot:cell></widget:Table>
    <% boundary({ fallback: () => { %><widget:Badge /><% } }, () => { %><widget:Table /><% }) %>`,
  'themes/day/theme.json': '{ "widgets": { "Badge": { "text": "Day" } } }',
  'themes/night/widgets/Moon.eta': 'Moon',
  'themes/midnight/theme.json': '{ "extends": "night" }',
};

async function open() {
  const { app, site } = await createServer({ basePath: makeSite(SITE), debug: true, logger: false });
  onTestFinished(() => app.close());
  addTools(app, site, []);
  const describe = (query: Record<string, string>): Promise<any> => describeGallery(site, new URLSearchParams(query));
  const get = (url: string, headers = {}) => app.inject({ url, headers });
  return { describe, get };
}

const rowsOf = (members: any[]) =>
  members.map(({ name, type, initial, description }) => [name, type, initial, description].filter(Boolean).join(' · '));

test('describes the props and slots of classes and of a template', async () => {
  const { describe } = await open();
  const { docs } = await describe({ show: 'Table' });
  expect(docs.summary).toBe('Rows under `column` headings.');
  expect(rowsOf(docs.props)).toEqual([
    `caption · string · 'Rows' · Above the table.`,
    `size · 'small' | 'large' · 'small'`,
    'limit · number · How many are shown.',
    'striped · boolean · false',
    'rows · { name: string }[] · []',
  ]);
  expect(docs.slots).toMatchObject([
    { name: 'column', isMany: true, description: 'One for each heading.' },
    { name: 'cell', isRequired: true, type: '{ row: { name: string } }' },
  ]);

  expect(rowsOf((await describe({ show: 'Note' })).docs.props)).toEqual(
    expect.arrayContaining([
      `author · 'me' | 'you' · 'me' · Who wrote it.`,
      'dismissible · boolean · false · Adds a button that removes it.',
    ]),
  );

  const badge = (await describe({ show: 'Badge' })).docs;
  expect(badge.summary).toBe('A word in a pill.');
  expect(rowsOf(badge.props)).toEqual([`text · string · 'New' · What it says.`, `tone · 'good' | 'bad'`]);
  expect(rowsOf(badge.slots)).toEqual(['icon · { text: string } · Before the text.']);
}, 60_000);

test('shows names, defaults and controls without TypeScript, and says what is lacking', async () => {
  const spy = vi.spyOn(compiler, 'loadTypeScript').mockImplementation(() => {
    throw new Error('Not installed');
  });
  onTestFinished(() => spy.mockRestore());
  const { docs, examples } = await (await open()).describe({ show: 'Table' });
  expect(rowsOf(docs.props)).toEqual([`caption · 'Rows'`, `size · 'small'`, 'limit', 'striped · false', 'rows · []']);
  expect(docs.lack).toContain('need TypeScript');
  expect(examples[0].controls.map(({ name, type }: any) => `${name} ${type}`)).toEqual([
    'caption text',
    'size text',
    'striped select',
  ]);
});

test("takes a control's value as text, only for a prop that has a control, and not from another site", async () => {
  const { get, describe } = await open();
  const url = '/_mullion/frame?show=Badge&example=Defaults&prop.text=%3Ci%3E%3C%25%3D1%25%3E&prop.id=x';
  expect((await get(url)).body).toContain('<b>&lt;i&gt;&lt;%=1%&gt;</b>');
  expect((await get(url, { 'sec-fetch-site': 'cross-site' })).body).toContain('<b>New</b>');
  const { examples } = await describe({ show: 'Badge', example: 'Defaults', 'prop.tone': '"odd"' });
  expect(examples[0].problem).toBe('The prop "tone" can only be changed to one of "good", "bad".');
});

test("puts all themes side by side, and a theme's own widget under those that have it", async () => {
  const { describe, get } = await open();
  const frames = async (show: string): Promise<any[]> => (await describe({ show, theme: '*' })).examples[0].frames;
  const badges = await frames('Badge');
  expect(badges.slice(0, 4).map(({ label }) => label)).toEqual(['No theme', 'day', 'midnight', 'night']);
  expect([(await get(badges[0].url)).body, (await get(badges[1].url)).body]).toEqual([
    expect.stringContaining('<b>New</b>'),
    expect.stringContaining('<b>Day</b>'),
  ]);
  expect((await frames('Moon')).map(({ label }) => label)).toEqual(['midnight', 'night']);
  expect(await frames('system/error404')).toHaveLength(badges.length);
});

test('writes an example as tags that render as the example does', async () => {
  const files = {
    'widgets/Show.eta': `<%= JSON.stringify([it.pageSize, it.text, it.on, it.list, it.as]) %><%= $content %>
      <% for (const name of this.slotNames()) for (const fill of this.slotList(name)) { %>
      (<%= name %> <%= fill.props.label %> <%= fill.render({ row: '<r>' }) %>)<% } %>`,
  };
  const props = { pageSize: 3, text: `"a" & <% 'b' %>`, on: true, list: ['"', { a: null }], as: 'div' };
  const slots = {
    cell: ({ row }: any) => html`<b>${row}</b>`,
    column: [{ props: { label: 'A' } }, { props: { label: 'B' }, body: '<text>' }],
    'two words': (args: any) => args.row,
  };
  const usage = usageOf('Show', { props, body: html`<p>Hi</p>`, slots }, undefined);
  expect(usage).toContain('<slot:cell let="row"><%= $html`<b>${row}</b>` %></slot:cell>');
  const { views, root } = await siteViews(files);
  const wanted = await renderWidget('Show', props, { basePath: root, body: html`<p>Hi</p>`, slots });
  expect(wanted).toContain('(cell  <b>&lt;r&gt;</b>)');
  expect(wanted).toContain('(column B &lt;text&gt;)');
  expect(String(await views.renderString(usage)).replace(/\s+/g, '')).toBe(wanted.replace(/\s+/g, ''));
});

test('the last page shows tags, the runs of a scoped slot, and a boundary that fell back', async () => {
  const { get } = await open();
  await get('/');
  const rows = [...(await get('/_mullion/last')).body.matchAll(/<tr style="--depth: (\d)">(.*?)<td class="time">/gs)];
  expect(
    rows.map(
      ([, depth, cells]) =>
        `${depth} ${cells!
          .replace(/<.*?>|\s/g, ' ')
          .trim()
          .replace(/ +/g, ' ')}`,
    ),
  ).toEqual([
    '0 view site/index views/site/index.eta',
    '1 widget Table',
    '2 view table widgets/views/table.eta',
    '3 slot cell × 2 views/site/index.eta',
    '3 slot cell views/site/index.eta',
    '4 widget Badge',
    '5 view badge widgets/Badge.eta',
    '1 boundary fallback views/site/index.eta',
    '2 widget Table',
    '2 widget Badge',
    '3 view badge widgets/Badge.eta',
  ]);
});

describeInBrowser('the gallery in a browser', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  it('changes props with and without a script, has the types of the built package, and passes axe', async () => {
    const address = await run(['dev', makeSite(SITE)]).address();
    for (const javaScriptEnabled of [false, true]) {
      const page = await browser.newPage({ javaScriptEnabled });
      await page.goto(`${address}_mullion/widgets?show=Table`);
      await page.getByText('Change the props').click();
      await page.getByLabel('caption').fill('<People>');
      await page.getByLabel('limit').fill('1');
      await page.getByLabel('size').selectOption('large');
      await page.getByLabel('striped').selectOption('true');
      if (!javaScriptEnabled) await page.getByRole('button', { name: 'Apply' }).click();
      const table = page.frameLocator('iframe').locator('table.large.true');
      expect((await table.innerText()).split(/\s+/)).toEqual(['<People>', 'Name', 'Age?', 'Ann']);
      expect(await page.locator('.usage').innerText()).toContain('caption="&lt;People&gt;"');
    }

    const page = await browser.newPage();
    const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
    for (const query of ['Table&example=Plain', 'system/error404&theme=*', 'Alert&theme=*']) {
      await page.goto(`${address}_mullion/widgets?show=${query}`);
      await page.evaluate(axe);
      const { violations }: any = await page.evaluate('axe.run({ iframes: false })');
      expect(violations.map(({ id, nodes }: any) => `${id} ${nodes[0].html}`)).toEqual([]);
    }
    expect(await page.getByRole('row', { name: /^type/ }).innerText()).toMatch(/'success'.*'info'/s);
    await page.getByText('Adds a button that removes it.').waitFor();
    await page.goto(`${address}_mullion/widgets?show=Dialog`);
    await page.getByText('What stands before the closing button.').waitFor();
  }, 120_000);
});
