import type { Page, Route } from 'playwright-core';
import { expect, it } from 'vitest';
import { describeInBrowser } from '../../support/browser.js';
import { useBrowser } from './browser-site.js';
import { GRID_SITE } from './grid-site.js';

const NAME = '[name="Search[name]"]';
const FIRST = ['Apple', 'Pineapple', 'Äpfel'];

const shows = (page: Page, names: string[], grid = '#g') =>
  expect.poll(() => page.locator(`${grid} .name`).allInnerTexts(), { timeout: 15_000 }).toEqual(names);
const query = (page: Page) => decodeURIComponent(new URL(page.url()).search);
const caret = (page: Page) => page.evaluate('((i) => [i.name, i.value, i.selectionStart])(document.activeElement)');
async function echoed(page: Page) {
  return JSON.parse(await page.locator('body > pre').innerText());
}

/** Keeps the grid's requests waiting until `next` lets one go. */
async function hold(page: Page) {
  const held: Route[] = [];
  await page.route('**/item/index?*', (route) => void held.push(route));
  const arrived = () => expect.poll(() => held.length, { timeout: 15_000 }).toBeGreaterThan(0);
  return { held, arrived, next: async () => (await arrived(), held.shift()!.continue()) };
}

describeInBrowser('a filtered grid', () => {
  const browse = useBrowser();
  const open = (url: string, { files, ...options }: any = {}) =>
    browse('', { url: `/item/index${url}`, files: { ...GRID_SITE, ...files }, ...options });

  it('filters in place, keeps the order and the caret, returns to page 1, and goes back', async () => {
    const page = await open('?g-page=2&g-sort=-name&x=1');
    await page.evaluate('window.kept = true');
    await page.fill(NAME, 'aple');
    await page.press(NAME, 'Enter');
    await shows(page, []);
    for (const key of ['ArrowLeft', 'ArrowLeft', 'p']) await page.keyboard.press(key);
    await shows(page, ['Pineapple', 'Apple']);
    expect([query(page), await caret(page)]).toEqual([
      '?g-sort=-name&x=1&Search[name]=apple',
      ['Search[name]', 'apple', 3],
    ]);

    await page.getByLabel('Fresh').selectOption('No');
    await shows(page, ['Pineapple']);
    await page.getByLabel('In stock').fill('many');
    await expect.poll(() => page.getByRole('alert').allInnerTexts()).toEqual(['In stock must be a whole number.']);
    expect(await page.getByLabel('In stock').getAttribute('aria-invalid')).toBe('true');

    await page.evaluate('history.go(-2)');
    await shows(page, ['Pineapple', 'Apple']);
    expect([await page.getByLabel('Fresh').inputValue(), await caret(page)]).toEqual(['', ['Search[stock]', '', 0]]);
    await page.goBack();
    await page.goBack();
    await shows(page, ['Apple', 'Äpfel', '100% juice']);
    expect([await page.inputValue(NAME), await page.evaluate('window.kept')]).toEqual(['', true]);
  });

  it('loses nothing that is typed, or sorted by, while rows are on their way', async () => {
    const page = await open('');
    const { arrived, next } = await hold(page);
    await page.fill(NAME, 'p');
    await page.press(NAME, 'Enter');
    await arrived();
    await page.keyboard.type('e');
    await page.getByLabel('In stock').pressSequentially('10');
    await next();
    await page.waitForSelector('#g [href*="name%5D=p"]');
    await page.keyboard.type('0');
    expect([await page.inputValue(NAME), await caret(page)]).toEqual(['pe', ['Search[stock]', '100', 3]]);
    await page.click('#g [data-sort]');
    await page.unrouteAll();
    await page.press(NAME, 'Enter');
    await shows(page, ['Pear']);
    expect(query(page)).toBe('?g-sort=name&Search[name]=pe&Search[stock]=100');
  });

  it('returns to page 1 while a page that is named in the path is on its way', async () => {
    const page = await open('', { config: { urlManager: { appendParams: true } } });
    await page.route('**/g-page/2', () => undefined);
    await page.click('#g-pager a >> nth=-1');
    await page.waitForSelector('#g[aria-busy]');
    await page.getByLabel('Kind').selectOption('fruit');
    await shows(page, ['Apple', 'Äpfel', 'Pear']);
  });

  it('lets a composition go on while rows arrive, and waits for its end', async () => {
    const page = await open('');
    const { held, arrived, next } = await hold(page);
    const ime = await page.context().newCDPSession(page);
    await page.getByLabel('Kind').selectOption('drink');
    await arrived();
    await page.focus(NAME);
    await ime.send('Input.imeSetComposition', { text: 'じ', selectionStart: 1, selectionEnd: 1 });
    await next();
    await shows(page, ['100% juice']);
    await ime.send('Input.imeSetComposition', { text: 'じゅ', selectionStart: 2, selectionEnd: 2 });
    await page.dispatchEvent(NAME, 'keydown', { key: 'Enter', isComposing: true });
    expect([held.length, await page.inputValue(NAME)]).toEqual([0, 'じゅ']);
    await ime.send('Input.insertText', { text: '汁' });
    await next();
    await shows(page, []);
    expect([query(page), await caret(page)]).toEqual([
      '?Search[name]=汁&Search[kind]=drink',
      ['Search[name]', '汁', 1],
    ]);
  });

  it('selects a page for the form round it, and deletes after asking', async () => {
    const page = await open('?view=form');
    // As a script that dresses a select would do it.
    await page.getByLabel('Kind').evaluate((select: any) => {
      select.value = 'fruit';
      select.dispatchEvent(new Event('change', { bubbles: true }));
    });
    await shows(page, ['Apple', 'Äpfel', 'Pear']);
    const all = page.getByLabel('Select all rows');
    await all.check();
    await page.getByLabel('Select row 2').uncheck();
    expect(await all.evaluate((box: any) => [box.checked, box.indeterminate])).toEqual([false, true]);
    await page.click('#apply');
    const url = '/item/index?view=form&Search%5Bkind%5D=fruit';
    expect(await echoed(page)).toEqual({ method: 'POST', url, body: { selection: ['1', '5'] } });

    await page.goto(`${page.origin}/item/index?view=form&Search[name]=nothing`);
    await page.fill(NAME, 'pear');
    await shows(page, ['Pear']);
    const asked: string[] = [];
    page.on('dialog', (dialog) => (asked.push(dialog.message()) === 1 ? dialog.dismiss() : dialog.accept()));
    for (let times = 0; times < 2; times++) await page.getByRole('link', { name: 'Delete' }).click();
    expect(await echoed(page)).toEqual({ method: 'POST', url: '/item/delete?id=5', body: {} });
    expect(asked).toEqual(['Delete this item?', 'Delete this item?']);
  });

  it('does all that without JavaScript, inside a form', async () => {
    const page = await open('?view=form&g-sort=-stock&g-page=2', { javaScriptEnabled: false });
    await page.fill(NAME, 'APPLE');
    await page.press(NAME, 'Enter');
    await shows(page, ['Pineapple', 'Apple']);
    expect(query(page)).toMatch(/^\?Search\[name]=APPLE&.*&view=form&g-sort=-stock$/);
    expect(await page.locator('[data-needs-script]:visible').count()).toBe(0);
    await page.getByLabel('Select row 2').check();
    await page.click('#apply');
    expect((await echoed(page)).body).toEqual({ selection: ['1'] });

    await page.goBack();
    await page.locator('summary').first().click();
    await page.locator('details[open] button').click();
    expect(await echoed(page)).toEqual({ method: 'POST', url: '/item/delete?id=2', body: {} });
  });

  it('keeps two grids apart, and leaves the address alone for one that came by AJAX', async () => {
    const two = `<% for (const id of ['a', 'b']) widget('GridView', { id, filterParam: id, dataProvider: items, filterModel: search,
      pageSize: 3, columns: [{ attribute: 'name', attributes: { class: 'name' } }] }) %><div id="box"></div>`;
    const page = await open('?view=two', { files: { 'views/item/two.eta': two } });
    for (const [id, text] of Object.entries({ a: 'pear', b: 'juice' })) {
      await page.fill(`#${id} input`, text);
      await page.press(`#${id} input`, 'Enter');
    }
    await shows(page, ['Pear'], '#a');
    await shows(page, ['100% juice'], '#b');
    await page.evaluate("Mullion.load('#box', '/item/part')");
    await shows(page, FIRST);
    await page.fill(NAME, 'äp');
    await shows(page, ['Äpfel']);
    expect(query(page)).toBe('?view=two&a[name]=pear&b[name]=juice');
  });
});
