import { describe, expect, it } from 'vitest';
import { type Config, NotFoundHttpException, PageCache, Response } from '../../../src/index.js';
import { appWith, controller, makeApp } from '../../support/app.js';

const files = {
  'views/layouts/main.eta':
    "<head><title><%= $page.title %></title></head><body><%= block('side', 'none') %><%= $content %></body>",
  'views/site/index.eta': `<% $page.title = 'T'; $page.registerJs('a()', 'end'); block('side', () => { dynamic('Live') }) %>[<%= next() %>]<script nonce="<%= $page.nonce %>"></script><% fragment('part', () => { %>part<% }) %>`,
  'widgets/Live.eta': '<% const n = next(); $page.registerCss(`.n${n}{}`) %>(<%= n %> <%= $page.theme %>)',
  'themes/night/theme.json': '{}',
};

async function cached(
  actionIndex: (this: any, next: () => number) => unknown,
  filter: any = 'pageCache',
  config: Config = {},
) {
  let count = 0;
  const next = () => ++count;
  const site = controller({
    filters: () => [filter],
    actionIndex() {
      return actionIndex.call(this, next);
    },
  });
  return makeApp(files, { controllerMap: { site }, globals: { next }, ...config });
}

describe('pageCache', () => {
  it('serves the page again, with fresh holes and nonces, its headers, and no cookie', async () => {
    const { get } = await cached(
      function () {
        this.page.theme = 'night';
        this.response.headers.set('x-made', 'here');
        this.response.cookies.set('visitor', 'first');
        return this.render('index');
      },
      'pageCache',
      { csp: true },
    );
    const answers = [await get('/'), await get('/')];
    for (const [turn, { body, headers }] of answers.entries()) {
      const [, nonce] = /'nonce-(\w+)'/.exec(String(headers['content-security-policy']))!;
      expect(body.replaceAll(nonce, 'N')).toBe(
        `<head><title>T</title><style nonce="N">.n${turn + 2}{}</style>\n</head><body>(${turn + 2} night)[1]<script nonce="N"></script>part<script nonce="N">a()</script>\n</body>`,
      );
      expect(headers['x-made']).toBe('here');
    }
    expect(answers.map(({ headers }) => headers['set-cookie'])).toEqual([
      expect.stringContaining('visitor=first'),
      undefined,
    ]);
  });

  it('keeps a copy for each URL, vary and kind of request', async () => {
    const filter = PageCache.with({ vary: ({ request }: any) => request.headers['x-shop'] ?? null });
    const { get } = await cached(function (next) {
      return `${next()}`;
    }, filter);
    const all = async () => {
      const bodies = [];
      for (const [url, headers] of [
        ['/', {}],
        ['/?a=1', {}],
        ['/', { 'x-shop': 'b' }],
        ['/', { 'hx-request': 'true' }],
        ['/', { host: 'other.test' }],
      ] as const) {
        bodies.push((await get(url, headers)).body);
      }
      return bodies.join('');
    };
    expect([await all(), await all()]).toEqual(['12345', '12345']);
  });

  it("heeds the action's own Vary", async () => {
    const { get } = await cached(function (next) {
      return new Response({ headers: { vary: 'Accept-Language' }, data: { n: next() } });
    });
    const bodies = [];
    for (const language of ['de', 'fr', 'de']) bodies.push((await get('/', { 'accept-language': language })).json().n);
    expect(bodies).toEqual([1, 2, 1]);
  });

  it.each<[string, (this: any) => unknown, number]>([
    ['an error', () => Promise.reject(new NotFoundHttpException()), 404],
    [
      'another status',
      function () {
        this.response.statusCode = 202;
        return this.render('index');
      },
      202,
    ],
    [
      'a redirect',
      function () {
        return this.redirect('/elsewhere');
      },
      302,
    ],
    [
      'a private page',
      function () {
        this.response.headers.set('cache-control', 'private');
        return 'mine';
      },
      200,
    ],
    [
      'a download',
      function () {
        return this.response.sendContentAsFile('x', 'x.txt');
      },
      200,
    ],
  ])('does not keep %s', async (_, action, status) => {
    let runs = 0;
    const { get } = await cached(function () {
      runs++;
      return action.call(this);
    });
    expect([(await get('/')).statusCode, (await get('/')).statusCode, runs]).toEqual([status, status, 2]);
  });

  it('keeps a streamed page whole', async () => {
    const { get } = await cached(function () {
      return this.stream('index');
    });
    expect([(await get('/')).body, (await get('/')).body]).toEqual([
      expect.stringContaining('(2 )[1]'),
      expect.stringContaining('(3 )[1]'),
    ]);
  });
});

it('gives a cached region a fresh nonce, and refuses one that became a string', async () => {
  const views = {
    'views/site/index.eta': `<% cache('k', () => { $page.registerJs('a()') %><style<%= $attrs({ nonce: $page.nonce }) %>></style><script>f(<%= $page.nonce %>)</script><% }) %>`,
    'views/site/string.eta': "<% cache('s', () => { %><%= `${$page.nonce}` %><% }) %>",
  };
  const { get, logs } = await appWith(
    function (params) {
      return this.render(params.string('view', 'index'));
    },
    { csp: true },
    views,
  );
  for (const { body, headers } of [await get('/'), await get('/')]) {
    const [, nonce] = /'nonce-(\w+)'/.exec(String(headers['content-security-policy']))!;
    expect(body.match(/[\da-f]{32}/g)).toEqual([nonce, nonce, nonce, nonce]);
  }
  expect([(await get('/?view=string')).statusCode, logs[0].err.code]).toEqual([500, 'MULLION_HOLE_IN_CACHE']);
});

it.each([
  [{}, false],
  [{ 'hx-request': 'true' }, true],
  [{ 'turbo-frame': 'part' }, true],
  [{ 'hx-request': 'true', 'hx-request-type': 'partial' }, true],
  [{ 'hx-request': 'true', 'hx-request-type': 'full' }, false],
  [{ 'hx-request': 'true', 'hx-boosted': 'true' }, false],
  [{ 'hx-request': 'true', 'hx-history-restore-request': 'true' }, false],
])('serves the page or its part from one action, and says so in Vary: %j', async (headers, isPart) => {
  const { get } = await appWith(
    function () {
      return this.render('index', {}, { fragment: 'part' });
    },
    { globals: { next: () => 1 } },
    files,
  );
  const answer = await get('/', headers);
  expect(answer.body).toMatch(isPart ? /^part$/ : /^<head>.*part/s);
  expect(answer.headers.vary).toBe('HX-Request, HX-Boosted, HX-History-Restore-Request, HX-Request-Type, Turbo-Frame');
});
