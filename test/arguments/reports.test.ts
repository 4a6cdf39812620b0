import { expect, test } from 'vitest';
import { createApp, Menu } from '../../src/index.js';
import { checkSite } from '../../src/tooling/check/check.js';
import { controllerFile, makeApp } from '../support/app.js';
import { failure, makeSite } from '../support/site.js';
import { render, renderError, siteViews } from '../support/views.js';

async function renderTwice(template: string, data: object = {}) {
  const warnings: string[] = [];
  const { text } = await siteViews({ 'views/case.eta': template }, { onWarning: (message) => warnings.push(message) });
  await text('case', data);
  return { page: await text('case', data), warnings };
}

test('serves a page whose call is wrong, and warns once for each place', async () => {
  const { page, warnings } = await renderTwice(
    `<%= $html.a('Home', '/', {}, 'wide') %>\n<% for (const n of [1, 2]) { %><%= $format.text(user) %><% } %>`,
    { user: {} },
  );
  expect(page).toBe('<a href="/">Home</a>[object Object][object Object]');
  expect(warnings).toEqual([
    expect.stringMatching(
      /^views\/case.eta:1:\d+: MULLION_BAD_CALL: In \$html.a\(content, url, attributes\): argument 4/,
    ),
    expect.stringMatching(/^views\/case.eta:2:\d+: .* "value" must be text or Html, but is an object/),
  ]);
});

test("warns of a built-in's prop at the call", async () => {
  const { page, warnings } = await renderTwice(`\n<widget:Alert message="Hi" dismissible="<%= () => 1 %>" />`);
  expect(page).toContain('Hi');
  expect(warnings).toEqual([expect.stringMatching(/^views\/case.eta:2:\d+: MULLION_BAD_PROP: The prop "dismissible"/)]);
});

test("warns of an object or a function that is printed, and of a row's at its widget's call", async () => {
  const template = `<%= day %>\n<%= user %>\n<%= greet %>\n<widget:GridView data-provider="<%= [{ user }] %>" />`;
  const { warnings } = await renderTwice(template, { day: new Date(0), user: {}, greet() {} });
  expect(warnings.map((warning) => /^views\/case.eta:(\d):\d+: MULLION_NOT_PRINTABLE/.exec(warning)?.[1])).toEqual([
    '2',
    '3',
    '4',
  ]);
});

test('takes the result of $attrs as the options of a select or a checkbox', async () => {
  const template = `<%= $html.select('a', 1, [], $attrs({ id: 'x' })) %><%= $html.checkbox('b', 0, $attrs({ id: 'y' })) %>`;
  const page = '<select name="a" id="x"></select><input type="checkbox" name="b" value="1" id="y">';
  expect(await renderTwice(template)).toEqual({ page, warnings: [] });
});

test("warns with a controller's file and line", async () => {
  const { get, logs } = await makeApp({
    'controllers/SiteController.js': controllerFile(
      `\nactionIndex() { return this.render('index', {}, { layout: false }) }`,
    ),
    'views/site/index.eta': 'Home',
  });
  expect([(await get('/')).body, (await get('/')).body]).toEqual(['Home', 'Home']);
  expect(logs.map(({ msg }) => msg)).toEqual([
    expect.stringMatching(/^controllers\/SiteController.js:\d+:\d+: .*"options.layout" does not exist/),
  ]);
});

test('takes only the item from map, and no index for the decimal places', async () => {
  const template = `<%= [1, 2, 3].map($format.number).join(' ') %> <%= ['a', 'b'].map($t) %> <%= ['x'].map($html.button) %>`;
  expect(await renderTwice(template)).toEqual({ page: '1 2 3 a,b <button type="button">x</button>', warnings: [] });
});

test('takes a whole record as the parameters of a message', async () => {
  const user = { name: 'Ann', address: { town: 'Bath' }, greet() {} };
  expect(await renderTwice(`<%= $t('Hi, {name}', user) %>`, { user })).toEqual({ page: 'Hi, Ann', warnings: [] });
});

test("leaves an error of the site's own as it is, though a prop is wrong too", async () => {
  const template = `<% widget('ListView', { dataProvider: [{}], summary: 'false', itemView: (row) => row.a.b }) %>`;
  expect((await renderError(template)).message).toContain("Cannot read properties of undefined (reading 'b')");
});

test('lets a class that extends a built-in give a prop another meaning', async () => {
  class Own extends Menu {
    override run() {
      return String((this.activeClass as any)());
    }
  }
  const { page, warnings } = await renderTwice(`<% widget(Own, { activeClass: () => 'on' }) %>`, { Own });
  expect([page, warnings]).toEqual(['on', []]);
});

test('names the item of a menu that contains itself', async () => {
  const items: object[] = [];
  items.push({ label: 'Again', items });
  const error = await renderError(`<% widget('Menu', { items }) %>`, { items });
  expect(error.message).toContain('The prop "items[0].items" contains itself.');
});

test.each([
  '<%= list %>',
  '<a href="<%= list %>"></a>',
  '<script>go(<%= object %>)</script>',
  '<%= $html`<p>${list}</p>` %>',
  `<% widget('Alert', { message: 'Hi', attributes: { class: list } }) %>`,
  `<% widget('GridView', { dataProvider: [{ list }] }) %>`,
  `<% cache('a', { vary: [object] }, () => { %>A<% }) %>`,
])('explains data that contains itself in %s', async (template) => {
  const [list, object] = [[], {}] as [unknown[], Record<string, unknown>];
  list.push(list);
  object.self = object;
  const { code, message } = await renderError(template, { list, object });
  expect(code).not.toBe('MULLION_RUNTIME');
  expect(message).toMatch(/itself/);
});

test('serves a site whose globals contain themselves', async () => {
  const site: Record<string, unknown> = { name: 'Shop' };
  site.self = site;
  expect(await render(`<% cache('a', () => { %><%= site.self.name %><% }) %>`, {}, {}, { globals: { site } })).toBe(
    'Shop',
  );
});

test("does not take a template's endless recursion for such data", async () => {
  const { code } = await renderError(`<% const again = () => $format.text('a') + again() %><%= again() %>`);
  expect(code).toBe('MULLION_RUNTIME');
});

test('takes null for an option, a tag or a handler that is left out', async () => {
  const { app } = await makeApp({}, { fastify: null, widgets: null } as never);
  app.attachBehavior({ events: () => ({ beforeRequest: undefined }) });
  expect(app.hasHandlers('beforeRequest')).toBe(false);
  expect((await renderTwice('<% $page.registerMeta(null) %>Text')).page).toContain('Text');
});

test('names the option that a start fails on, and keeps a secret out of the message', async () => {
  const start = (config: object) => failure(() => createApp({ basePath: makeSite(), ...config }));
  expect((await start({ trustProxy: 'true' })).message).toMatch(
    /"trustProxy" must be true, .* but is the string "true"/,
  );
  expect((await start({ viewPath: ['a', 'b'] })).message).toBe(
    'The option "viewPath" must be a string, but is a list.',
  );
  expect((await start({ db: 'postgres://me:secret@localhost/db' })).message).not.toContain('secret');
});

test('has the check report what the source shows, and nothing that is computed', async () => {
  const { findings } = await checkSite(
    makeSite({
      'mullion.config.js': `export default {\n  compress: 'yes',\n};`,
      'controllers/SiteController.js': controllerFile(`actionIndex() { return this.render('index', { x: 1 }) }`),
      'views/site/index.eta': [
        `<%= $html.a('Home', '/', {}, x) %>`,
        `<%= $html.a('Home', { class: 'wide' }) %>`,
        `<%= $format.number(x, { decimals: 2 }) %>`,
        `<%= $format.date() %>`,
        `<widget:Alert message="<%= { text: x } %>" />`,
        `<%= $html.a(x, [x, { id: x }], { ...x }) %><%= $html.select(x, x, x) %><%= $t(x, x, x) %><%= $html.img(...x) %>`,
        `<%= $t('Hi, {name}', { name: x, unused: {} }) %><%= $html.tag('br', null, null) %>`,
      ].join('\n'),
    }),
  );
  expect(findings.map(({ severity, file, line, code }) => `${severity} ${file}:${line} ${code}`)).toEqual([
    'error mullion.config.js:2 MULLION_BAD_OPTION',
    ...[1, 2, 3, 4].map((line) => `error views/site/index.eta:${line} MULLION_BAD_CALL`),
    'error views/site/index.eta:5 MULLION_BAD_PROP',
  ]);
}, 60_000);
