import { describe, expect, it } from 'vitest';
import { createViews } from '../../../src/view.js';
import { appWith, controller, makeApp } from '../../support/app.js';
import { makeSite, writeFiles } from '../../support/site.js';

function index(this: any) {
  return this.render('index');
}

const MANIFEST = {
  'src/main.ts': {
    ...{ file: 'assets/main-AAAAAAA1.js', name: 'main', src: 'src/main.ts', isEntry: true },
    ...{ imports: ['_shared.js'], dynamicImports: ['src/lazy.ts'], css: ['assets/main-AAAAAAA2.css'] },
  },
  '_shared.js': { file: 'assets/shared-AAAAAAA3.js', imports: ['src/main.ts'], css: ['assets/shared-AAAAAAA4.css'] },
  'src/lazy.ts': { file: 'assets/lazy-AAAAAAA5.js', isDynamicEntry: true },
  'src/print.css': { file: 'assets/print-AAAAAAA6.css', src: 'src/print.css', isEntry: true },
  'src/my-calendar.ts': { file: 'assets/my-calendar.js', name: 'my-calendar', isEntry: true },
};

const buildIn = (folder: string, manifest: object = MANIFEST) => ({
  [`${folder}/.vite/manifest.json`]: JSON.stringify(manifest),
  ...Object.fromEntries(
    Object.values(manifest).flatMap(({ file, css = [] }) => [file, ...css].map((each) => [`${folder}/${each}`, ''])),
  ),
});
const view = (code: string) => ({ 'views/site/index.eta': `<head></head><body><% ${code} %></body>` });
const main = view("$page.registerEntry('src/main.ts')");
const namesIn = (page: string) => page.match(/[a-z]+-A{7}\d\.\w+/g);
const ALL = ['shared-AAAAAAA3.js', 'shared-AAAAAAA4.css', 'main-AAAAAAA2.css', 'main-AAAAAAA1.js'];

describe.each([false, true])("Vite's build, with debug %s", (debug) => {
  it('gives an entry its styles and preloads once, with the nonce', async () => {
    const entries = view(
      "$page.registerEntry('src/main.ts'); $page.registerEntry('/src/print.css', { media: 'print' }); $page.registerEntry('./src/main.ts')",
    );
    const { get } = await appWith(index, { debug, vite: true, csp: true }, { ...buildIn('dist'), ...entries });
    expect((await get('/')).body.replace(/ nonce="\w{32}"/g, ' nonce').replaceAll('/_assets/vite/assets/', '')).toBe(
      `<head><link rel="modulepreload" href="shared-AAAAAAA3.js" nonce>
<link rel="stylesheet" href="shared-AAAAAAA4.css" nonce>
<link rel="stylesheet" href="main-AAAAAAA2.css" nonce>
<link rel="stylesheet" href="print-AAAAAAA6.css" media="print" nonce>
</head><body><script type="module" src="main-AAAAAAA1.js" nonce></script>
</body>`,
    );
  });

  it('is served with what it names, and nothing else of its folder', async () => {
    const files = {
      ...buildIn('dist'),
      'dist/assets/main-AAAAAAA1.js': 'new Worker("/static/assets/work-AAAAAAA7.js"); fetch("/api/assets")',
      'dist/assets/work-AAAAAAA7.js': '',
      'dist/assets/main-AAAAAAA1.js.map': '',
      'dist/server.js': '',
    };
    const { get } = await appWith(index, { debug, vite: true, urlManager: { baseUrl: '/blog' } }, files);
    const answerTo = (name: string) => get(`/blog/_assets/vite/${name}`);
    expect((await answerTo('assets/main-AAAAAAA1.js')).body).toBe(
      'new Worker("/blog/_assets/vite/assets/work-AAAAAAA7.js"); fetch("/api/assets")',
    );
    for (const name of ['work-AAAAAAA7.js', 'lazy-AAAAAAA5.js'])
      expect((await answerTo(`assets/${name}`)).headers['cache-control']).toContain('immutable');
    expect((await answerTo('assets/my-calendar.js')).headers['cache-control']).toBe('no-store');
    for (const name of ['assets/main-AAAAAAA1.js.map', 'server.js', '.vite/manifest.json', 'assets/..%2Fserver.js'])
      expect((await answerTo(name)).statusCode).toBe(404);
  });
});

it('takes an entry from a widget, in a cached region and in a stream', async () => {
  const site = controller({
    actionIndex: index,
    actionLive() {
      return this.stream('index');
    },
  });
  const files = {
    ...buildIn('dist'),
    ...view("defer(() => { cache('k', () => { widget('A'); widget('A') }) })"),
    'widgets/A.eta': "<% await 0; $page.registerEntry('src/main.ts') %>",
  };
  const { get } = await makeApp(files, { vite: true, controllerMap: { site } });
  for (const url of ['/', '/', '/site/live']) expect(namesIn((await get(url)).body)).toEqual(ALL);
});

it('follows a new build in debug, also in a cached region', async () => {
  const files = { ...buildIn('dist'), ...view("cache('k', () => { $page.registerEntry('src/main.ts') })") };
  const { get, basePath } = await appWith(index, { vite: true, debug: true }, files);
  expect(namesIn((await get('/')).body)).toEqual(ALL);
  writeFiles(basePath, buildIn('dist', { 'src/main.ts': { file: 'assets/next-AAAAAAA8.js' } }));
  expect(namesIn((await get('/')).body)).toEqual(['next-AAAAAAA8.js']);
});

it.each([
  [
    true,
    {
      'vite.config.ts': "export default { root: 'web', build: { outDir: '../out' } }",
      ...buildIn('out'),
      ...buildIn('dist', {}),
    },
  ],
  [true, { 'vite.config.js': "export default { build: { outDir: join('public', 'b') } }", ...buildIn('public/b') }],
  [{ root: 'web' }, buildIn('web/dist')],
  [{ outDir: 'b' }, { ...buildIn('a'), ...buildIn('b') }],
])('finds the build (%#)', async (vite, files) => {
  const { get } = await appWith(index, { vite }, { ...files, ...main });
  expect(namesIn((await get('/')).body)).toEqual(ALL);
});

it.each([
  [false, main, 'VITE_OFF', 'vite: true'],
  [true, main, 'VITE_NOT_BUILT', 'dist/.vite/manifest.json. Run "npx vite build"'],
  [true, { ...main, ...buildIn('a'), ...buildIn('b') }, 'VITE_MANY_BUILDS', 'a and b'],
  [
    true,
    { ...buildIn('dist'), ...view("$page.registerEntry('src/mian.ts')") },
    'UNKNOWN_ENTRY',
    'Did you mean "src/main.ts"?',
  ],
  [
    { devServer: 'http://localhost:5173' },
    { ...main, 'src/main.js': '' },
    'UNKNOWN_ENTRY',
    'Did you mean "src/main.js"?',
  ],
])('fails the page, and says what to do (%#)', async (vite, files, code, words) => {
  const { get, logs } = await appWith(index, { vite }, files);
  expect((await get('/')).statusCode).toBe(500);
  expect(logs[0].err).toMatchObject({ code: `MULLION_${code}`, message: expect.stringContaining(words) });
});

it.each([
  [true, '/assets/main-AAAAAAA1.js'],
  [{ base: 'https://cdn.test/b' }, 'https://cdn.test/b/assets/main-AAAAAAA1.js'],
  [{ devServer: 'http://localhost:5173' }, 'http://localhost:5173/src/main.ts'],
])('links to another server under createViews (%#)', async (vite, url) => {
  const views = await createViews({ vite, basePath: makeSite({ ...buildIn('dist'), ...main, 'src/main.ts': '' }) });
  expect(String(await views.render('site/index'))).toContain(`<script type="module" src="${url}">`);
});
