import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_WIDGETS } from '../../src/widgets/builtin/index.js';
import { describeInBrowser } from '../support/browser.js';
import { useBrowser } from '../widgets/builtin/browser-site.js';
import { ATTACK, type Library, siteUnder } from './library-site.js';

const link = (url: string, more = '') => `<a id="go" href="${url}" ${more}>Go</a>`;
const frame = (url: string) => `<turbo-frame id="box">${link(url)}</turbo-frame>`;
const hx = (url: string, more = '') =>
  `<button id="go" hx-get="${url}" hx-target="#out" ${more}>Go</button><div id="out"></div>`;
const script = (code: string) =>
  `<button id="go">Go</button><div id="out"></div><% $page.registerJs(\`document.getElementById('go').onclick = () => ${code}\`) %>`;

const HTMX = {
  'a boosted link': link('/site/widgets'),
  'a fragment': hx('/site/part'),
  'hx-select': hx('/site/widgets', 'hx-select="#all"'),
};

/** For each library, the home pages whose `#go` brings the widgets. */
const WAYS: Record<Library, Record<string, string>> = {
  'no library': { 'a link': link('/site/widgets'), 'Mullion.load': script(`Mullion.load('#out', '/site/ajax')`) },
  'htmx 2': HTMX,
  'htmx 4': HTMX,
  Turbo: {
    Drive: link('/site/widgets'),
    'a frame': frame('/site/part'),
    'a frame of a whole page': frame('/site/widgets'),
    'a stream': `<div id="box">${link('/site/stream', 'data-turbo-stream')}</div>`,
  },
};

const soon = <T>(look: () => T) => expect.poll(look, { timeout: 15_000, interval: 20 });
const texts = (page: Page, selector: string) => soon(() => page.locator(selector).allInnerTexts());
const styleOf = (page: Page, selector: string, property: string) =>
  soon(() => page.evaluate(`getComputedStyle(document.querySelector('${selector}') ?? document.body).${property}`));

/** Waits for the widgets, and for their scripts. The site's own widget is the last to have its script run. */
async function expectAssets(page: Page) {
  await page.waitForSelector('#badge[title=started]');
  await page.waitForSelector('#form[data-mullion-started]');
  await page.waitForSelector('.htmx-added, .htmx-settling', { state: 'detached' });
  await styleOf(page, '#badge', 'color').toBe('rgb(0, 128, 128)');
  await styleOf(page, '#badge', 'margin').toBe('7px');
  await styleOf(page, '.tabs-list', 'display').toBe('flex');
  expect(await page.evaluate('window.second')).toBe(true);
}

/** What each built-in must do, however it came. `fire` spares the wait for a still page that a real click has. */
const fire = (page: Page, selector: string) => page.dispatchEvent(selector, 'click');
const CONTRACT: Record<string, (page: Page) => Promise<unknown>> = {
  Menu: (page) => texts(page, 'li a[href="/site/about"]').toEqual(['Us']),
  Breadcrumbs: (page) => page.waitForSelector('text=Crumb'),
  DetailView: (page) => texts(page, '#detail dd').toEqual(['teal']),
  LinkPager: (page) => texts(page, '#pager [aria-current]').toEqual(['1']),
  ContentDecorator: (page) => page.waitForSelector('#decorated #due'),
  async Alert(page) {
    await page.click('#alert button');
    expect(await page.locator('#alert').count()).toBe(0);
  },
  async Tabs(page) {
    await page.getByRole('tab', { name: 'One' }).press('ArrowRight');
    await texts(page, '.tabs-panel:visible').toEqual(['Second']);
    await fire(page, '[role=tab]:text("One")');
    await texts(page, '.tabs-panel:visible').toEqual(['First']);
  },
  async Dialog(page) {
    await fire(page, 'text=Read the terms');
    await page.waitForSelector('dialog:modal');
    await page.keyboard.press('Escape');
    await page.waitForSelector('dialog:modal', { state: 'detached' });
  },
  async MaskedInput(page) {
    await page.fill('#due', '1234');
    expect(await page.inputValue('#due')).toBe('12/34');
  },
  async Captcha(page) {
    await page.click('#captcha button');
    expect(await page.getAttribute('#captcha img', 'src')).toContain('refresh=1');
    await fire(page, '#captcha a');
    await texts(page, '.captcha-question').not.toEqual(['']);
  },
  async ActiveForm(page) {
    await fire(page, '#form button');
    await page.waitForSelector('#form :text("Give a name.")');
  },
  async Field(page) {
    await page.fill('#town', 'Bath');
    await page.dispatchEvent('#town', 'change');
    await texts(page, '#town--error').toEqual(['Too long a town.']);
  },
  async GridView(page) {
    await texts(page, '#grid td').toEqual(['0', '1']);
    await fire(page, '#grid [rel=next]');
    await page.waitForSelector('#grid:focus');
    await texts(page, '#grid td').toEqual(['2', '3']);
  },
  async ListView(page) {
    await fire(page, '#list [rel=next]');
    await page.waitForSelector('#list:focus');
    await texts(page, '#list .items li').toEqual(['3', '4', '5']);
  },
};

async function expectContract(page: Page, requests: string[]) {
  await expectAssets(page);
  expect([await page.innerText('#note'), await page.evaluate('window.attacked')]).toEqual([ATTACK, undefined]);
  const version = await page.innerText('#version');
  for (const check of Object.values(CONTRACT)) await check(page);
  await texts(page, '#slotted td').toEqual(['No. 0', 'No. 1']);
  await fire(page, '#slotted [data-sort]');
  await texts(page, '#slotted td').toEqual(['No. 5', 'No. 4']);
  // The faulty form was not sent, and the lists were paged in place.
  expect([requests, await page.innerText('#version')]).toEqual([[], version]);
  expect(await page.innerText('body')).not.toContain('Loading');
}

it('has a contract for every built-in widget', () => {
  expect([...Object.keys(CONTRACT), 'ActiveFormScript'].sort()).toEqual(Object.keys(BUILT_IN_WIDGETS).sort());
});

describeInBrowser('in Chromium', () => {
  const openPage = useBrowser();

  describe.each(Object.keys(WAYS) as Library[])('under %s', (library) => {
    const isHtmx = library.startsWith('htmx');

    async function open(view: string, { csp = true, url = '/' } = {}) {
      const { requests, ...site } = siteUnder(library, csp);
      const page = await openPage(view, { ...site, url });
      if (library === 'htmx 4' && view.includes('id="go"')) await page.waitForSelector('[data-htmx-powered]');
      return { page, requests };
    }

    const ways = Object.entries(WAYS[library]).map(([way, view]) => ({ way, view, csp: true }));
    it.each([...ways, { ...ways[0]!, csp: false }])(
      'every widget works when it comes by $way (csp: $csp)',
      async ({ way, view, csp }) => {
        const { page, requests } = await open(view, { csp });
        await page.click('#go');
        await expectContract(page, requests);
        // Where one part is picked from a whole page, nothing says whose its inline scripts are.
        if (!/select|whole/.test(way))
          expect(await page.evaluate('[window.early, window.inline]')).toEqual([true, true]);
        if (!/link|Drive/.test(way)) expect(page.url()).toBe(`${page.origin}/`);
      },
    );

    it.each([false, true])('every widget works after Back (reloaded meanwhile: %s)', async (reloads) => {
      const { page, requests } = await open(link('/site/widgets'));
      await page.click('#go');
      await expectAssets(page);
      await page.click('[role=tab]:text("Two")');
      await page.click('#away');
      await page.waitForSelector('text=About us');
      await styleOf(page, 'h2', 'margin').toBe('3px');
      if (reloads) await page.reload();
      await page.evaluate('history.back()');
      await expectAssets(page);
      // These two keep a copy of the page.
      if (library === 'htmx 2' || (library === 'Turbo' && !reloads))
        await texts(page, '.tabs-panel:visible').toEqual(['Second']);
      await expectContract(page, requests);
    });

    it('Back and Forward go through the pages of a grid, before and after leaving it', async () => {
      const { page } = await open(link('/site/widgets'));
      const step = async (by: number, cells: string[]) => {
        await page.evaluate(`history.go(${by})`);
        await texts(page, '#grid td').toEqual(cells);
        await page.waitForLoadState();
      };
      await page.click('#go');
      await expectAssets(page);
      await page.fill('#due', '1234');
      await CONTRACT.GridView!(page);
      await step(-1, ['0', '1']);
      await step(1, ['2', '3']);
      expect(await page.inputValue('#due')).toBe('12/34');
      await page.click('#away');
      await page.waitForSelector('text=About us');
      await step(-1, ['2', '3']);
      await page.evaluate('window.stayed = true');
      await step(-1, ['0', '1']);
      expect(await page.evaluate('window.stayed')).toBe(true);
      await step(-1, []);
      await page.waitForSelector('#go');
    });

    it("shows the server's errors in a form", async () => {
      const { page, requests } = await open('', { url: '/site/contact' });
      await page.fill('input[type=text]', 'taken');
      await page.click('button');
      await page.waitForSelector('text=That is taken.');
      expect(requests).toEqual(['POST /site/contact']);
    });

    const token = `hx-headers='{"X-CSRF-Token": "<%= $page.csrfToken %>"}'`;
    it.each([
      link('/site/remove', 'data-method="delete"'),
      ...(isHtmx ? [`<button id="go" hx-delete="/site/remove" ${token}>Go</button>`] : []),
      ...(library === 'Turbo' ? [link('/site/remove', 'data-turbo-method="delete"')] : []),
    ])('deletes once, and follows the redirect with GET: %s', async (view) => {
      const { page, requests } = await open(view);
      await page.click('#go');
      await page.waitForSelector('text=About us');
      expect(requests).toEqual(['DELETE /site/remove', 'GET /site/about']);
    });

    const part = isHtmx
      ? hx('/site/secret')
      : library === 'Turbo'
        ? frame('/site/secret')
        : script(`Mullion.load('#out', '/site/secret')`);
    it.each([
      ['a page', link('/site/secret'), '/site/secret'],
      ['a part', part, '/?from=here'],
    ])('sends a guest who asks for %s to log in as a whole page, and back', async (_, view, back) => {
      const { page } = await open(view, { url: '/?from=here' });
      await page.click('#go');
      await page.waitForURL('**/site/login');
      await page.waitForSelector('body > h2');
      const token = () => page.getAttribute('meta[name=csrf-token]', 'content');
      const before = await token();
      await page.click('text=Enter');
      await page.waitForURL(page.origin + back);
      await soon(token).not.toBe(before);
    });

    if (library === 'no library') {
      it('has deferred content in what a script fetches for innerHTML', async () => {
        const { page } = await open('<div id="out"></div>', { csp: false });
        await page.evaluate(`fetch('/site/widgets').then(async (answer) => { out.innerHTML = await answer.text() })`);
        await texts(page, '#note, #badge, #grid td').toEqual(['0', '1', ATTACK, 'New']);
      });
      return;
    }

    // The manual warns of this.
    it('runs a script without the nonce, whatever the policy', async () => {
      const url = '/site/show?view=planted';
      const { page } = await open(isHtmx ? hx(url) : frame(url));
      await page.click('#go');
      await soon(() => page.evaluate('window.planted')).toBe(true);
    });

    it('shows nothing unstyled while a stylesheet is on its way', async () => {
      const { page } = await open(isHtmx ? hx('/site/part') : frame('/site/part'));
      await page.route('**/own.css*', async (route) => {
        const isSeen = `document.querySelector('#badge')?.checkVisibility({ opacityProperty: true }) ?? false`;
        seen.push(await page.evaluate(isSeen));
        await route.continue();
      });
      const seen: unknown[] = [];
      await page.click('#go');
      await expectAssets(page);
      expect(seen).toEqual([false]);
    });

    const refresh = (swap: string) =>
      `htmx.ajax('GET', location.href, { target: '#all', select: '#all', swap: '${swap}' })`;
    const renewals = {
      'htmx 2': [['a swap', refresh('outerHTML')]],
      'htmx 4': [
        ['a swap', refresh('outerHTML')],
        ['a morph', refresh('outerMorph')],
      ],
      Turbo: [['a morph', `Turbo.visit(location.href, { action: 'replace' })`]],
    }[library];
    it.each(renewals)('every widget works after %s of itself', async (kind, code) => {
      const { page, requests } = await open('', { url: '/site/widgets' });
      await page.click('[role=tab]:text("Two")');
      await page.click('text=Read the terms');
      await page.evaluate(`void ${code}`);
      await page.waitForSelector('text=Version 2');
      await expectAssets(page);
      const isMorph = kind === 'a morph';
      await texts(page, '.tabs-panel:visible').toEqual([isMorph ? 'Second' : 'First']);
      expect(await page.locator('dialog:modal:visible').count()).toBe(isMorph ? 1 : 0);
      await page.keyboard.press('Escape');
      await expectContract(page, requests);
    });

    if (library === 'htmx 2') return;
    it('every widget works when a morph brings it', async () => {
      const { page, requests } = await open(`<% if ($request.query.all) { include('widgets', widgetData()) } %>`);
      await page.evaluate(
        isHtmx
          ? `void htmx.ajax('GET', '/?all=1', { target: 'body', swap: 'innerMorph' })`
          : `Turbo.visit('/?all=1', { action: 'replace' })`,
      );
      await expectContract(page, requests);
    });
  });
});
