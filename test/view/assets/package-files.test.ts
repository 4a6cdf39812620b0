import { describe, expect, it } from 'vitest';
import { appWith } from '../../support/app.js';

const files = {
  'views/site/index.eta': "<%= $asset('npm:@acme/icons/css/icons.css') %>",
  'node_modules/@acme/icons/css/icons.css': 'i{src:url(../fonts/icons.woff2)}/*# sourceMappingURL=icons.css.map */',
  'node_modules/@acme/icons/css/icons.css.map': '{}',
  'node_modules/@acme/icons/css/other.css': 'other{}',
  'node_modules/@acme/icons/fonts/icons.woff2': 'font',
  'node_modules/@acme/icons/package.json': '{}',
};

function index(this: any) {
  return this.renderPartial('index');
}

describe.each([false, true])("$asset('npm:…'), with debug %s", (debug) => {
  it('publishes the file and what it refers to, and nothing else of the package', async () => {
    const { get, logs } = await appWith(index, { debug }, files);
    const url = (await get('/')).body;
    expect(url).toMatch(/^\/_assets\/\w+\/npm\/%40acme\/icons\/css\/icons\.css$/);
    const sheet = await get(url);
    expect(sheet.headers['cache-control']).toContain('immutable');
    expect((await get(/url\("(.+?)"/.exec(sheet.body)![1]!)).body).toBe('font');
    expect((await get(`${url}.map`)).body).toBe('{}');
    for (const other of ['css/other.css', 'package.json'])
      expect((await get(url.replace('css/icons.css', other))).statusCode).toBe(404);
    expect(logs).toEqual([]);
  });

  it("finds a packaged theme's own dependency", async () => {
    const theme = {
      'node_modules/dusk/views/site/index.eta': '<%= $asset("npm:logos/a.svg") %>',
      'node_modules/dusk/node_modules/logos/a.svg': '<svg/>',
    };
    const { get } = await appWith(index, { debug, theme: 'dusk', themes: { dusk: 'dusk' } }, theme);
    expect((await get((await get('/')).body)).body).toBe('<svg/>');
  });

  it.each([
    ["'npm:absent/a.css'", 'npm install absent'],
    ["'npm:@acme/icons'", 'npm:package/file.css'],
    ["'npm:@acme/icons/css/icon.css'", 'Did you mean "css/icons.css"'],
    ["'npm:@acme/icons/../../../views/site/index.eta'", 'outside'],
    ['$request.query.name', 'No view spells out "npm:@acme/icons/package.json"'],
  ])('fails the page, and not the start, for %s', async (name, words) => {
    const view = { 'views/site/index.eta': `<%= $asset(${name}) %>` };
    const { get, logs } = await appWith(index, { debug }, { ...files, ...view });
    expect((await get('/?name=npm:@acme/icons/package.json')).statusCode).toBe(500);
    expect(logs[0].err.message).toContain(words);
  });
});

it.each([
  "$page.registerCssFile('npm:@acme/icons/css/icons.css')",
  "$page.registerBundle({ css: ['npm:@acme/icons/css/icons.css'] })",
])('%s is served by any instance, whatever the package exports', async (call) => {
  const own = {
    ...files,
    'views/site/index.eta': `<% ${call} %>`,
    'node_modules/@acme/icons/package.json': '{ "exports": {} }',
  };
  const { get, logs } = await appWith(
    function () {
      return this.render('index');
    },
    {},
    own,
  );
  const [url] = /\/_assets\/[^"]+/.exec((await get('/')).body)!;
  expect([(await (await appWith(index, {}, own)).get(url)).statusCode, logs]).toEqual([200, []]);
});

it('is served by an instance that has rendered nothing', async () => {
  const url = (await (await appWith(index, {}, files)).get('/')).body;
  const answer = await (await appWith(index, {}, files)).get(url);
  expect([answer.statusCode, answer.headers['cache-control']]).toEqual([200, expect.stringContaining('immutable')]);
});
