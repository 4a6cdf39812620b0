import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { SHIPPED_THEMES } from '../../../src/core/package.js';
import { appWith } from '../../support/app.js';
import { failure, writeFiles } from '../../support/site.js';
import { siteViews } from '../../support/views.js';

// Themes made for this test stand in for the package's, whose look may change.
vi.mock('../../../src/core/package.js', async (original) => {
  const [{ mkdtempSync, realpathSync }, { tmpdir }] = [await import('node:fs'), await import('node:os')];
  return { ...(await original<object>()), SHIPPED_THEMES: realpathSync(mkdtempSync(`${tmpdir()}/mullion-themes-`)) };
});

const json = JSON.stringify;

beforeAll(() =>
  writeFiles(SHIPPED_THEMES, {
    'basic/theme.json': json({
      settings: { accent: 'blue' },
      bundles: [{ css: ['basic.css'] }],
      widgets: { Alert: { type: 'info' } },
      skins: { Alert: { loud: {} } },
    }),
    'basic/public/basic.css': 'basic{}',
    'basic/views/site/_part.eta': '<%= "basic" %>',
    'bootstrap/theme.json': json({ bundles: [{ css: ['npm:absent/dist/absent.css'] }] }),
  }),
);
afterAll(() => rmSync(SHIPPED_THEMES, { recursive: true }));

const files = {
  'views/site/index.eta': "<% include('_part') %> <%= $page.settings.accent %>",
  'views/site/_part.eta': 'site',
};
function index(this: any) {
  return this.render('index');
}

describe('a shipped theme', () => {
  it('is used by naming it, with the default tags whatever the site has', async () => {
    const own = { 'views/site/index.eta': "{{ include('_part') }}" };
    const { text } = await siteViews(own, { theme: 'basic', tags: ['{{', '}}'] });
    expect(await text('site/index')).toBe('<style>basic{}</style>\nbasic');
  });

  it("gives way to the site's own, which may extend it", async () => {
    const own = await siteViews({ ...files, 'themes/basic/theme.json': '{}' }, { theme: 'basic' });
    expect(await own.text('site/index')).toBe('site ');
    const heir = await siteViews(
      { ...files, 'themes/basic/theme.json': json({ extends: 'basic', settings: { accent: 'red' } }) },
      { theme: 'basic' },
    );
    expect(await heir.text('site/index')).toBe('<style>basic{}</style>\nbasic red');
  });

  it('needs its package only when it is used', async () => {
    expect(await (await siteViews(files)).text('site/index')).toBe('site ');
    const onWarning = vi.fn();
    expect(await (await siteViews(files, { theme: 'bootstrap', onWarning })).text('site/index')).toBe('site ');
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining('npm install absent')]]);
  });

  it('says nothing of its package to a site that does not use it, whatever asset is asked for', async () => {
    const { get, logs } = await appWith(index, {}, files);
    expect([(await get(`/_assets/${'0'.repeat(22)}/gone.css`)).statusCode, logs]).toEqual([404, []]);
  });

  it("excuses no package that a site's own theme needs", async () => {
    const own = { 'themes/a/theme.json': json({ extends: 'bootstrap', bundles: [{ css: ['npm:other/a.css'] }] }) };
    expect((await failure(() => siteViews(own, { onWarning() {} }))).message).toContain('npm install other');
  });

  it.each([
    ['has no theme of its own', {}],
    ['extends a shipped one', { 'themes/night/theme.json': json({ extends: 'basic' }) }],
  ])('can be chosen by the function of a site that %s', async (_, own) => {
    const { get } = await appWith(index, { theme: (request: any) => request.query.theme }, { ...files, ...own });
    const { body } = await get('/?theme=basic');
    expect(body).toContain('basic blue');
    expect((await get(/\/_assets\/[^"]+/.exec(body)![0])).body).toBe('basic{}');
    expect((await get('/?theme=bootstrap')).body).toBe('site ');
  });

  it('cannot be chosen by the function of a site with unrelated themes, unless the options name it', async () => {
    const theme = (request: any) => request.query.theme;
    const withNight = { ...files, 'themes/night/theme.json': '{}' };
    const closed = await appWith(index, { theme }, withNight);
    expect((await closed.get('/?theme=basic')).body).toBe('site ');
    expect((await closed.get('/basic.css?theme=basic')).statusCode).toBe(404);
    expect(closed.logs.map(({ msg }) => msg)).toEqual([expect.stringContaining("basic: 'mullion/themes/basic'")]);
    for (const options of [{ themes: { basic: 'mullion/themes/basic' } }, { themeSettings: { basic: {} } }]) {
      const open = await appWith(index, { theme, ...options }, withNight);
      expect((await open.get('/?theme=basic')).body).toContain('basic blue');
    }
  });

  it.each([false, true])('can be chosen by code, and any instance serves its files, with debug %s', async (debug) => {
    const { get, logs } = await appWith(
      function () {
        this.page.theme = 'basic';
        return this.render('index');
      },
      { debug },
      files,
    );
    const [url] = /\/_assets\/[^"]+/.exec((await get('/')).body)!;
    const answer = await (await appWith(index, { debug }, files)).get(url);
    expect([answer.body, answer.headers['cache-control']]).toEqual(['basic{}', expect.stringContaining('immutable')]);
    expect(logs).toEqual([]);
  });

  it('lends no skin to a site that does not use it', async () => {
    const page = { 'views/page.eta': "<% widget('Alert', { message: 'a', skin: 'loud' }) %>" };
    expect((await (await siteViews(page)).error('page')).code).toBe('MULLION_UNKNOWN_SKIN');
    const heir = await siteViews({ ...page, 'themes/night/theme.json': json({ extends: 'basic' }) });
    expect(await heir.text('page')).toContain('role=');
  });

  it("accepts a site's own widget in the place of a built-in one", async () => {
    const own = {
      'views/page.eta': "<% widget('Alert') %>",
      'widgets/Alert.ts':
        "import { Widget } from 'mullion'; export default class extends Widget { run() { return 'own'; } }",
    };
    expect(await (await siteViews(own, { theme: 'basic' })).text('page')).toContain('own');
  });
});
