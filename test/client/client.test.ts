import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { describeInBrowser } from '../support/browser.js';
import { useBrowser } from '../widgets/builtin/browser-site.js';

const TOKEN = `<% $page.registerMeta({ name: 'csrf-token', content: 'secret' }, { key: 'csrf-token' }) %>`;
const HOST = `<% $page.registerBundle('mullion'); $page.registerJs('window.log = []', 'head') %><div id="box">old</div>`;

async function echoed(page: Page) {
  await page.waitForURL(/echo/);
  return JSON.parse(await page.locator('pre').innerText());
}

const outcome = (page: Page, code: string) =>
  page.evaluate(`${code}.then(({ status }) => status, ({ message }) => message)`);

describeInBrowser('the client script', () => {
  const open = useBrowser();

  describe('data-method and data-confirm', () => {
    it('asks, and then posts with the method and the token', async () => {
      const page = await open(
        `${TOKEN}<a href="/site/echo?id=1" data-method="delete" data-confirm="Sure?"><b>Remove</b></a>`,
      );
      const asked: string[] = [];
      page.on('dialog', (dialog) => (asked.push(dialog.message()) === 1 ? dialog.dismiss() : dialog.accept()));
      await page.getByText('Remove').click();
      await page.getByRole('link').press('Enter');
      expect(await echoed(page)).toEqual({
        method: 'DELETE',
        query: { id: '1' },
        body: { _method: 'DELETE', _csrf: 'secret' },
      });
      expect(asked).toEqual(['Sure?', 'Sure?']);
    });

    it('stops a form, and every other handler, on a no', async () => {
      const page = await open(`${HOST}<form data-confirm="Sure?" action="/site/echo"><input name="a"></form>`);
      await page.evaluate(`document.forms[0].addEventListener('submit', () => log.push('submitted'))`);
      page.once('dialog', (dialog) => dialog.dismiss());
      await page.press('input', 'Enter');
      expect(await page.evaluate('log')).toEqual([]);
      page.once('dialog', (dialog) => dialog.accept());
      await page.press('input', 'Enter');
      expect((await echoed(page)).query).toEqual({ a: '' });
    });

    it('keeps the token from another origin', async () => {
      const other = await open('');
      const page = await open(`${TOKEN}<a href="${other.origin}/site/echo" data-method="post">Go</a>`, {
        config: { csp: false },
      });
      await page.getByText('Go').click();
      expect(await echoed(page)).toEqual({ method: 'POST', query: {}, body: {} });
    });
  });

  it('fetch sends the token with unsafe methods, and follows X-Redirect', async () => {
    const page = await open(TOKEN + HOST);
    const token = (method: string) =>
      page.evaluate(`Mullion.fetch('/site/echo', { method: '${method}' }).then((r) => r.json()).then((r) => r.token)`);
    expect([await token('GET'), await token('POST')]).toEqual([undefined, 'secret']);
    await page.evaluate(`void Mullion.load('#box', '/site/go')`);
    expect((await echoed(page)).query).toEqual({ arrived: '1' });
  });

  describe('load', () => {
    const files = {
      'public/a.js': `log.push('file')`,
      'public/a.css': '.new { color: rgb(1, 2, 3) }',
      'views/site/part.eta': `<% $page.registerCssFile('/a.css'); $page.registerCss('.new { margin: 7px }'); $page.registerJsFile('/a.js') %>
        <% $page.registerJs("log.push(getComputedStyle(document.querySelector('.new')).color)") %>
        <p class="new">new</p><script type="application/json">1</script>`,
      'views/site/planted.eta': `<%~ '<script>log.push("bare")</script><script nonce="guess" src="/a.js"></script><style>p { color: red }</style>' %>
        <script nonce="<%= $page.nonce %>">log.push('own')</script>
        <%~ '<script src="/a.js" ' %><script nonce="<%= $page.nonce %>"></script>`,
      'views/site/tabs.eta': `<% widget('Tabs', { items: [{ label: 'A', content: 'a' }, { label: 'B', content: 'b' }] }) %>`,
      'views/site/broken.eta': `<% $page.registerJsFile('/missing.js'); $page.registerJs('log.push(1)') %>`,
    };

    it.each([true, false])('gets each asset once, and runs scripts in order (csp: %s)', async (csp) => {
      const page = await open(HOST, { files, config: { csp } });
      await page.evaluate(`Promise.all([1, 2].map(() => Mullion.load('#box', '/site/part', { swap: 'append' })))`);
      await page.evaluate(`Mullion.load('#box', '/site/part')`);
      expect(await page.evaluate('log')).toEqual(['file', 'rgb(1, 2, 3)', 'rgb(1, 2, 3)', 'rgb(1, 2, 3)']);
      const counts = ['link[rel=stylesheet]', 'style', '.new', '[type="application/json"]', '[aria-busy]'].map(
        (selector) => page.locator(selector).count(),
      );
      expect(await Promise.all(counts)).toEqual([1, 1, 1, 1, 0]);
      expect(await page.evaluate(`getComputedStyle(document.querySelector('.new')).margin`)).toBe('7px');
    });

    it("runs only what has the response's nonce", async () => {
      const page = await open(HOST, { files });
      await page.evaluate(`Mullion.load('#box', '/site/part?view=planted')`);
      expect([await page.evaluate('log'), await page.locator('style').count()]).toEqual([['own'], 0]);
    });

    it('starts a widget whose script the page did not have, each time', async () => {
      const page = await open(HOST, { files });
      for (const swap of ['append', 'append', 'outer']) {
        await page.evaluate(`Mullion.load('#box', '/site/part?view=tabs', { swap: '${swap}' })`);
        await page.getByRole('tab', { name: 'B' }).last().click();
        expect(await page.getByRole('tabpanel').last().innerText()).toBe('b');
      }
      expect(await page.locator('#box').count()).toBe(0);
    });

    it('shows the last that was asked for, whichever comes last', async () => {
      const page = await open(HOST, { files });
      const held = new Promise<() => void>(
        (resolve) => void page.route(/view=tabs/, (route) => resolve(() => void route.continue())),
      );
      await page.evaluate(`void (window.slow = Mullion.load('#box', '/site/part?view=tabs'))`);
      await page.evaluate(`Mullion.load('#box', '/site/part')`);
      (await held)();
      await page.evaluate('slow');
      expect(await page.innerText('#box')).toBe('new');
    });

    it('takes a form with errors, but no other failure, nothing but HTML and no other site', async () => {
      const page = await open(HOST, { files });
      const load = (url: string) => outcome(page, `Mullion.load('#box', '${url}')`);
      expect(await load('/site/part?status=404')).toContain('got 404');
      expect(await load('/site/echo')).toContain('application/json');
      expect(await load((await open('')).origin)).toContain("only this site's URLs");
      expect([await load('/site/none'), await page.innerText('#box')]).toEqual([204, 'old']);
      expect([await load('/site/part?status=422'), await page.innerText('#box')]).toEqual([422, 'new']);
      expect(await load('/site/part?view=broken')).toContain('missing.js');
    });
  });

  it('starts each widget once, however it arrives, even if another fails', async () => {
    const page = await open(`${HOST}<p id="first" data-mullion="Bad Note"></p>`);
    await page.evaluate(`(async () => {
      Mullion.widget('Bad', () => { throw new Error('bad'); });
      for (const turn of [1, 2]) Mullion.widget('Note', ({ id }) => log.push(id));
      box.innerHTML = '<div><p id="second" data-mullion="Note"></p></div>';
      await 0;
      box.append(first);
      Mullion.start();
    })()`);
    expect(await page.evaluate('log')).toEqual(['first', 'second']);
    expect(page.problems.splice(0)).toEqual(['bad']);
  });
});
