import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ScriptTool } from '../../../src/view/assets/scripts/esbuild.js';
import { checkSite } from '../../../src/tooling/check/check.js';
import { appWith, controller, makeApp } from '../../support/app.js';
import { makeSite, writeFiles } from '../../support/site.js';

function index(this: any) {
  return this.render('index');
}

const CLASS =
  "import { Widget } from 'mullion';\nexport default class Card extends Widget { run() { return 'card'; } }";
const listing = (file: string) => CLASS.replace('{ run', `{ static assets = { js: ['${file}'] }; run`);
const page = { 'views/site/index.eta': "<% widget('Card') %>", 'widgets/Card.ts': listing('Card.client.ts') };
const library = {
  'node_modules/greet/package.json': '{ "exports": { ".": { "browser": "./web.js", "default": "./node.js" } } }',
  'node_modules/greet/web.js': 'export const greet = () => "hello " + process.env.NODE_ENV;',
  'node_modules/greet/node.js': "import 'node:fs';",
};

const urlsIn = (text: string) => text.match(/\/_assets\/[^"]+/g) ?? [];

/** Each asset that a page leads to, by URL. */
async function crawl(get: (url: string) => Promise<any>, body: string) {
  const found = new Map<string, string>();
  const urls = new Set(urlsIn(body));
  for (const url of urls) {
    const answer = await get(url);
    expect([url, answer.statusCode, answer.headers['cache-control']]).toEqual([
      url,
      200,
      expect.stringContaining('immutable'),
    ]);
    expect(answer.headers['content-type']).toContain('javascript');
    found.set(url, answer.body);
    for (const next of urlsIn(answer.body)) urls.add(next);
  }
  return found;
}

describe.each([false, true])('a TypeScript script, with debug %s', (debug) => {
  const files = {
    ...page,
    ...library,
    'tsconfig.json': '{ "compilerOptions": { "verbatimModuleSyntax": true, "paths": { "@/*": ["./lib/*"] } } }',
    'widgets/Card.client.ts': `import type Card from './Card.js';
import { type User } from '../models/User.js';
import { greet } from 'greet';
import { twice } from '../lib/twice';
import { twice as same } from '@/twice';
// A private remark
const size: number = twice(2) + same(1);
console.log(greet(), size);`,
    'lib/twice.ts': 'export const twice = (n: number) => n * 2;',
    'models/User.ts': 'export type User = {}; export const SECRET = 1;',
  };

  it('is served by an instance that has rendered nothing, with one URL for each file', async () => {
    const { get, logs } = await appWith(index, { debug }, files);
    const { body } = await get('/');
    expect(body).toMatch(/^card<script type="module" src="\/_assets\/\w{22}\/widgets\/Card\/Card\.client\.js">/);
    const other = await appWith(index, { debug }, files);
    const served = await crawl(other.get, body);
    expect([...served.keys()].map((url) => url.slice(32))).toEqual([
      'widgets/Card/Card.client.js',
      '~/npm/greet/web.js',
      '~/lib/twice.js',
    ]);
    const [[url, script], [, greet]] = [...served] as [[string, string], [string, string]];
    expect(greet).toContain(debug ? '"development"' : '"production"');
    expect(script).not.toContain(': number');
    const map = /sourceMappingURL=data:.*,(.*)/.exec(script)?.[1];
    expect(map && JSON.parse(atob(map)).sourcesContent).toEqual(debug ? [files['widgets/Card.client.ts']] : undefined);
    for (const name of ['Card.client.ts', 'Card.client.js.map', 'Card.ts', '../lib/twice.ts', '../models/User.js'])
      expect((await get(path.posix.join(url, '..', name))).statusCode).toBe(404);
    expect(logs).toEqual([]);
  });

  it.each(['ts', 'js'])('is replaced by a theme, in %s', async (ending) => {
    const name = `widgets/Card/Card.client.${ending}`;
    const theme = { [`themes/night/public/${name}`]: "import { greet } from 'greet'; console.log(greet, 'night');" };
    const { get } = await appWith(index, { debug, theme: 'night' }, { ...files, ...theme });
    const [script, greet] = (await crawl(get, (await get('/')).body)).values();
    expect([script, greet]).toEqual([expect.stringContaining('night'), expect.stringContaining('hello')]);
    expect((await get(`/${name}`)).statusCode).toBe(ending === 'ts' ? 404 : 200);
  });
});

it('gets a new URL when a file that it imports is edited, in debug', async () => {
  const files = { ...page, 'widgets/Card.client.ts': "import './a.js'", 'widgets/a.ts': 'alert(1 as number)' };
  const { get, basePath } = await appWith(index, { debug: true }, files);
  await crawl(get, (await get('/')).body);
  writeFiles(basePath, { 'widgets/a.ts': 'alert(2 as number)' });
  expect([...(await crawl(get, (await get('/')).body)).values()][1]).toContain('alert(2)');
});

it('may be in a bundle, beside a view, cached and streamed', async () => {
  const actions = controller({
    actionIndex: index,
    actionLive() {
      return this.stream('index');
    },
  });
  const files = {
    'public/js/app.ts': "import './part.ts'",
    'public/js/part.ts': 'alert("part" as string)',
    'public/film/1.ts': 'video',
    'public/film/app.ts': 'a namesake',
    'public/unused.client.ts': 'no script of the site',
    'widgets/A.eta': 'A',
    'widgets/A.client.ts': 'alert("A" as string)',
    'views/site/index.eta':
      "<head></head><body><% cache('k', () => { widget('A') }); defer(() => { $page.registerBundle('app') }) %></body>",
  };
  const { get, logs } = await makeApp(files, {
    controllerMap: { site: actions },
    bundles: { app: { js: ['js/app.ts'] } },
  });
  for (const url of ['/', '/', '/site/live'])
    expect([...(await crawl(get, (await get(url)).body)).values()].join()).toMatch(/alert\("A"\)[^]*alert\("part"\)/);
  const raw = await Promise.all(
    ['/js/app.ts', '/js/part.ts', '/film/1.ts', '/film/app.ts', '/unused.client.ts'].map((url) => get(url)),
  );
  expect([raw.map(({ statusCode }) => statusCode), logs]).toEqual([[404, 404, 200, 200, 200], []]);
});

it.each(['card.ts', 'card.js'])('may be listed as %s', async (name) => {
  const files = { ...page, 'widgets/Card.ts': listing(name), 'widgets/card.ts': 'alert(1 as number)' };
  const { get } = await appWith(index, {}, files);
  expect([...(await crawl(get, (await get('/')).body)).values()]).toEqual(['alert(1);\n']);
});

it('is compiled when the site listens, and not when it loads or renders', async () => {
  const compile = vi.spyOn(ScriptTool.prototype, 'fromTypeScript');
  onTestFinished(() => compile.mockRestore());
  const { app, get } = await appWith(index, {}, { ...page, 'widgets/Card.client.ts': '' });
  expect(compile).toHaveBeenCalledTimes(0);
  await app.listen({ host: '127.0.0.1' });
  expect(compile).toHaveBeenCalledTimes(1);
  expect([(await crawl(get, (await get('/')).body)).size, compile.mock.calls.length]).toEqual([1, 1]);
});

it.each([
  ["import { n1, s2 as two } from 'many'; alert(n1 + two);", false, ['n1.js', 's2.js']],
  ["import all, { deep } from 'many'; alert(all + deep);", false, ['deep.js', 'deeper.js', 'n0.js']],
  ["import { n1 } from 'many'; alert(n1);", true, 14],
  ["import * as all from 'many'; alert(all);", false, 14],
  ["import { n1 } from 'many'; alert(n1); import('many');", false, 14],
])('takes from a large index what %j needs, with sideEffects %s', async (script, sideEffects, expected) => {
  const numbers = [0, 1, 2, 3, 4, 5];
  const many = {
    'package.json': JSON.stringify({ sideEffects }),
    'index.js': [
      ...numbers.map((n) => `export { default as n${n} } from './n${n}.js'; export * from './s${n}.js'`),
      "export * from './deeper.js'; export { default } from './n0.js';",
    ].join('\n'),
    ...Object.fromEntries(numbers.map((n) => [`n${n}.js`, `export default ${n};`])),
    ...Object.fromEntries(numbers.map((n) => [`s${n}.js`, `// Like s2\nexport const s${n} = ${n};`])),
    'deeper.js': "export * from './deep.js';",
    'deep.js': 'export function deep() {}',
  };
  const installed = Object.entries(many).map(([name, text]) => [`node_modules/many/${name}`, text]);
  const { get } = await appWith(
    index,
    {},
    { ...page, ...Object.fromEntries(installed), 'widgets/Card.client.ts': script },
  );
  const names = [...(await crawl(get, (await get('/')).body)).keys()].slice(2).map((url) => path.basename(url));
  if (typeof expected === 'number') expect(names).toHaveLength(expected);
  // A further "export *" may give any name.
  else expect(names.sort()).toEqual([...new Set([...expected, 'deep.js', 'deeper.js'])].sort());
});

it('warns of a script that only a view declares, since other instances cannot serve it', async () => {
  const files = { 'public/a.ts': '', 'views/site/index.eta': "<% $page.registerBundle({ js: ['a.ts'] }) %>" };
  const { get, logs } = await appWith(index, {}, files);
  expect((await crawl(get, (await get('/')).body)).size).toBe(1);
  expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('"widgets" or "bundles" option')]);
});

it.each([
  ["\nimport Card from './Card.js'; new Card();", 'PRIVATE_ASSET', 'widgets/Card.client.ts:2 imports it'],
  ["\nimport '../models/User.js';", 'SERVER_CODE', 'Card.client.ts:2 imports models/User.ts'],
  ["import '@/models/User';", 'SERVER_CODE', 'imports models/User.ts'],
  ["import '../mullion.config.js';", 'SERVER_CODE', 'imports mullion.config.ts'],
  ["import './keys.server.js';", 'SERVER_CODE', 'imports widgets/keys.server.ts'],
  ["import './relay.js';", 'SERVER_CODE', 'widgets/relay.js:1 imports server/keys.js'],
  ["fetch(new URL('../server/keys.js', import.meta.url));", 'SERVER_CODE', 'server/keys.js'],
  ["import 'node:fs';", 'SERVER_CODE', 'imports "node:fs"'],
  ["import('fs');", 'SERVER_CODE', 'imports "fs"'],
  ["import './db.js';", 'SERVER_CODE', 'widgets/db.js:1 imports "mullion"'],
  ["import './env.js';", 'SERVER_CODE', 'widgets/env.ts:1 reads process.env.KEY'],
  ["import 'driver';", 'SERVER_CODE', 'driver/index.js:1 imports "net"'],
  ["import 'absent/x';", 'BAD_IMPORT', 'Run: npm install absent'],
  ["import 'greet/node.js';", 'BAD_IMPORT', 'not exported by package "greet"'],
  ["import './absent.js';", 'BAD_IMPORT', 'Card.client.ts:1 imports "./absent.js", which does not exist'],
  ["import url from './a.png'; alert(url);", 'BAD_IMPORT', 'new URL('],
  ["import names from './a.css'; alert(names);", 'BAD_IMPORT', 'no exports'],
  ['\n\nconst a: = 1;', 'SCRIPT_SYNTAX', 'widgets/Card.client.ts:3:10'],
  ["import './B.client.js';", 'SCRIPT_SYNTAX', 'widgets/B.client.js:2:7'],
])('refuses %j', async (script, code, words) => {
  const { get, logs } = await appWith(
    index,
    {},
    {
      ...page,
      ...library,
      'widgets/Card.client.ts': script,
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
      'mullion.config.ts': 'export default {};',
      'models/User.ts': 'export {};',
      'widgets/keys.server.ts': 'export {};',
      'widgets/relay.js': "import '../server/keys.js';",
      'server/keys.js': '',
      'widgets/db.js': "import 'mullion';",
      'widgets/env.ts': 'export const key = process.env.KEY ?? "fallback";',
      'widgets/B.client.js': '\nconst = 1',
      'widgets/a.png': '',
      'widgets/a.css': '',
      'node_modules/driver/index.js': "module.exports = require('net');",
    },
  );
  expect((await get('/')).statusCode).toBe(500);
  expect(logs[0].err).toMatchObject({ code: `MULLION_${code}`, message: expect.stringContaining(words) });
});

describe('plain JavaScript', () => {
  const script = "import { greet } from 'greet';\nimport('absent');";
  const files = { ...page, ...library, 'widgets/Card.ts': listing('card.js'), 'widgets/card.js': script };
  const scriptOf = async (get: any) => (await get(urlsIn((await get('/')).body)[0])).body;

  it('imports packages, and keeps its page if one is missing', async () => {
    const { get, logs } = await appWith(index, {}, files);
    expect(await scriptOf(get)).toMatch(/from "\/_assets\/.*greet\/web\.js";\nimport\('absent'\);$/);
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringMatching(/card\.js:2 .* npm install absent/)]);
  });

  it.each([
    '<script type="importmap">{ "imports": { "greet": "<%= "/g.js" %>", "absent": "/a.js" } }</script>',
    '<script type="importmap"><%= { imports: globalThis.names } %></script>',
    "<% $page.registerJs('{}', { type: 'importmap', position: 'head' }) %>",
  ])('is served as it is written, beside %s', async (map) => {
    for (const debug of [false, true]) {
      const { get, logs } = await appWith(
        index,
        { debug },
        { ...files, 'views/layouts/main.eta': `${map}<%= $content %>` },
      );
      expect([await scriptOf(get), logs]).toEqual([script, []]);
    }
  });

  it.each([
    ['card.js', "import 'mullion';", 'card.js:1 imports "mullion"'],
    ['card.js', "import 'node:fs';", 'card.js:1 imports "node:fs"'],
    ['card.js', "import './db.js';", 'widgets/db.js:1 imports "node:fs"'],
    ['card.js', "import './Card.js';", 'widgets/Card.ts cannot be an asset'],
    ['card.js', "import '../models/User.js';", 'imports models/User.ts'],
    ['card.js', "import './typed.js';", 'widgets/relay.js:1 imports models/rules.js'],
    ['Card.client.js', "import 'absent';", 'npm install absent'],
    ['Card.client.js', 'export const = process.env.KEY;', undefined],
    ['card.js', 'export const mode = globalThis.process && process.env.NODE_ENV;', undefined],
  ])('is served as it is written if a class lists %s with %j', async (name, code, warning) => {
    const { get, logs } = await appWith(
      index,
      {},
      {
        ...page,
        'widgets/Card.ts': listing(name),
        [`widgets/${name}`]: code,
        'widgets/db.js': "import 'node:fs';",
        'widgets/typed.ts': "import './relay.js';",
        'widgets/relay.js': "import '../models/rules.js';",
        'models/rules.js': '',
        'models/User.ts': '',
      },
    );
    const served = await crawl(get, (await get('/')).body);
    expect([...served.values()]).toEqual([code]);
    expect(logs.map(({ msg }) => msg)).toEqual(warning ? [expect.stringContaining(warning)] : []);
    expect((await get(path.posix.join([...served.keys()][0]!, '../db.js'))).statusCode).toBe(404);
  });

  it("gets a plain file from among the server's, with a warning, which no other script then gets", async () => {
    const { get, logs } = await makeApp(
      {
        'widgets/Card.ts': listing('card.js'),
        'widgets/card.js': "import '../models/rules.js';",
        'models/rules.js': 'export const most = 3;',
        'widgets/B.eta': '',
        'widgets/B.client.js': "import './card.js';",
        'views/site/index.eta': "<% widget($request.query.w ?? 'Card') %>",
      },
      { controllerMap: { site: controller({ actionIndex: index }) } },
    );
    expect([...(await crawl(get, (await get('/')).body)).values()][1]).toBe('export const most = 3;');
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('card.js:1 imports models/rules.js')]);
    expect([(await get('/?w=B')).statusCode, logs[1].err.code]).toEqual([500, 'MULLION_SERVER_CODE']);
  });

  it('publishes no package from an undeclared file, which may be an upload', async () => {
    const upload = { 'views/site/index.eta': "<%= $asset('up.js') %>", 'public/up.js': script };
    const { get } = await appWith(index, {}, { ...library, ...upload });
    expect(await scriptOf(get)).toBe(script);
  });

  it.each(['js', 'ts'])('is not run from beside a class that does not list it, with a warning: %s', async (end) => {
    const { get, logs } = await appWith(
      index,
      {},
      { ...page, 'widgets/Card.ts': CLASS, [`widgets/Card.client.${end}`]: '' },
    );
    expect([(await get('/')).body, logs[0].msg]).toEqual(['card', expect.stringContaining('Card does not list it')]);
  });

  it('says what to install without esbuild, as TypeScript does', async () => {
    const spy = vi.spyOn(ScriptTool.prototype, 'isInstalled', 'get').mockReturnValue(false);
    onTestFinished(() => spy.mockRestore());
    const plain = await appWith(index, {}, files);
    expect([await scriptOf(plain.get), plain.logs[0].msg]).toEqual([
      script,
      expect.stringContaining('npm install esbuild'),
    ]);
    const typed = await appWith(index, {}, { ...page, 'widgets/Card.client.ts': '' });
    expect([(await typed.get('/')).statusCode, typed.logs[0].err.code]).toEqual([500, 'MULLION_NEEDS_ESBUILD']);
  });
});

it("follows pnpm's links, and gives npm: and an import one URL, in a site that is a link itself", async () => {
  const store = 'site/node_modules/.pnpm';
  const root = makeSite({
    'site/views/site/index.eta': "<% widget('A') %><%= $asset('npm:@acme/ui/ui.js') %>\"",
    'site/widgets/A.eta': '',
    'site/widgets/A.client.ts': "import '@acme/ui';",
    [`${store}/ui@1/node_modules/@acme/ui/package.json`]: '{ "exports": "./ui.js" }',
    [`${store}/ui@1/node_modules/@acme/ui/ui.js`]: "import 'inner';",
    [`${store}/inner@1/node_modules/inner/index.js`]: 'export {};',
    'site/node_modules/@acme/.keep': '',
  });
  const link = (target: string, at: string) => symlinkSync(path.join(root, target), path.join(root, at));
  link(`${store}/ui@1/node_modules/@acme/ui`, 'site/node_modules/@acme/ui');
  link(`${store}/inner@1/node_modules/inner`, `${store}/ui@1/node_modules/inner`);
  link('site', 'current');
  const { get } = await appWith(index, { basePath: path.join(root, 'current') });
  expect([...(await crawl(get, (await get('/')).body)).keys()].map((url) => url.slice(32))).toEqual([
    'npm/%40acme/ui/ui.js',
    'widgets/A/A.client.js',
    '~/npm/inner/index.js',
  ]);
});

it('is reported by mullion check', async () => {
  const { findings } = await checkSite(
    makeSite({
      'widgets/A.eta': '',
      'widgets/A.client.ts': "import 'node:fs';",
      'widgets/B.eta': '',
      'widgets/B.client.ts': 'document.title = "fine" as string;',
      'widgets/Card.ts': listing('card.js'),
      'widgets/card.js': "import 'absent';",
    }),
  );
  expect(findings.map(({ code }) => code)).toEqual(['MULLION_SERVER_CODE', 'MULLION_BAD_IMPORT']);
}, 60_000);
