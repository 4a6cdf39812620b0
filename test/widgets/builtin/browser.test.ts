import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { describeInBrowser } from '../../support/browser.js';
import { useBrowser } from './browser-site.js';

const rows = Array.from({ length: 45 }, (_, index) => ({
  id: index + 1,
  name: `Item ${index + 1}`,
  price: index * 1.5,
}));
const config = { globals: { rows } };

const TABS = `<% beginWidget('Tabs', { id: 't', label: 'Parts' }) %>
  <% slot('One', () => { %>First panel<% }) %>
  <% slot('Two', () => { %><span id="deep">Second panel</span><% }) %>
  <% slot('Three', () => { %><label>Needed <input name="needed" required></label><% }) %>
<% endWidget() %>`;
const DIALOG = `<% beginWidget('Dialog', { title: 'Terms', opener: 'Read the terms' }) %><p>Be kind.</p><% endWidget() %>`;
const ALERT = `<% widget('Alert', { type: 'warning', message: 'Careful.', dismissible: true }) %>`;
const GRID = `<% widget('GridView', { id: 'g', caption: 'Stock', dataProvider: rows, pageSize: 4,
  columns: ['id', 'name', { attribute: 'price', format: ['currency', 'EUR'] }, { value: (row) => $html.a('Edit ' + row.id, '/') }] }) %>`;
const EVERYTHING = `
  <nav aria-label="Main"><% widget('Menu', { items: [{ label: 'Home', url: '/' }, { label: 'More', items: [{ label: 'About', url: '/about' }] }] }) %></nav>
  <% widget('Breadcrumbs', { items: [{ label: 'Shop', url: '/shop' }, 'Stock'] }) %>
  ${ALERT}${GRID}${TABS}${DIALOG}
  <% widget('ListView', { id: 'l', dataProvider: rows, pageSize: 2, sorters: ['name'], defaultSort: 'name', itemView: (row) => row.name, pager: { label: 'Items' } }) %>
  <% widget('DetailView', { model: rows[1] }) %>
  <% widget('LinkPager', { pageCount: 3 }) %>
  <% beginWidget('ContentDecorator', { view: '_box' }) %><label>Due <% widget('MaskedInput', { name: 'due', mask: '99/99/9999' }) %></label><% endWidget() %>
  <%= $html.checkboxList('c', 'a', ['a', 'b'], { legend: 'Letters' }) %>`;

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

const focused = (page: Page) => page.locator(':focus').innerText();

describeInBrowser('the built-in widgets in a browser', () => {
  const open = useBrowser();

  it('give axe-core no violation', async () => {
    const page = await open(EVERYTHING, {
      config,
      files: { 'views/site/_box.eta': '<p><%= $content %></p>' },
      url: '/?g-sort=-price&g-page=6',
    });
    await page.evaluate(axe.source);
    const check = () =>
      page.evaluate(
        'axe.run().then(({ violations }) => violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)]))',
      );
    expect(await check()).toEqual([]);
    await page.getByText('Read the terms').click();
    expect(await check()).toEqual([]);
  });

  describe.each([true, false])('with JavaScript %s', (javaScriptEnabled) => {
    it('a grid sorts and pages by keyboard', async () => {
      const page = await open(GRID, { config, javaScriptEnabled });
      // In place, the address changes first, and the grid takes the focus once its rows have come.
      const shows = async (url: RegExp) => {
        await page.waitForURL(url);
        if (javaScriptEnabled) await page.locator('[data-in-place]:focus').waitFor();
      };
      await press(page, 'Tab', 'Enter');
      await shows(/g-sort=id/);
      await press(page, 'Tab', 'Enter');
      await shows(/g-sort=-id/);
      await page.getByRole('link', { name: 'Next' }).press('Enter');
      await shows(/g-page=2/);
      expect(await page.locator('tbody td:first-child').allInnerTexts()).toEqual(['41', '40', '39', '38']);
    });

    it('a dialog opens, takes the focus and gives it back', async () => {
      const page = await open(`<form action="/site/echo">${DIALOG}</form>`, { javaScriptEnabled });
      for (const closing of ['Escape', 'Enter']) {
        await page.getByText('Read the terms').press('Enter');
        expect(await page.locator('dialog:modal').count()).toBe(1);
        expect(await focused(page)).toBe('Close');
        await press(page, closing);
        expect(await page.getByRole('dialog').count()).toBe(0);
        expect(await focused(page)).toBe('Read the terms');
      }
    });

    it('a masked input submits only in its shape', async () => {
      const page = await open(
        `<form action="/site/echo"><% widget('MaskedInput', { name: 'd', mask: '99/99' }) %></form>`,
        { javaScriptEnabled },
      );
      await press(page, 'Tab', '1', '2', '/', '3', 'Enter');
      expect(await page.locator('input:invalid').count()).toBe(1);
      await press(page, '4', 'Enter');
      await page.waitForURL(/echo\?d=12%2F34/);
    });
  });

  it('without JavaScript, every panel shows and no dead button does', async () => {
    const page = await open(ALERT + TABS, { javaScriptEnabled: false });
    expect(await page.locator('.tabs-panel:visible').count()).toBe(3);
    expect(await page.getByRole('button').count()).toBe(0);
    await press(page, 'Tab', 'Tab', 'Enter');
    await page.waitForURL(/#t-panel2$/);
  });

  it('an alert is dismissed', async () => {
    const page = await open(ALERT);
    expect(await page.getByRole('alert').count()).toBe(1);
    await press(page, 'Tab', 'Enter');
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('a dialog that starts open is modal', async () => {
    const page = await open(`<% widget('Dialog', { title: 'Hello', open: true }) %>`);
    expect(await page.locator('dialog:modal').count()).toBe(1);
  });

  it('a dialog works where buttons have no commands', async () => {
    const page = await open(DIALOG);
    await page.addInitScript(`delete HTMLButtonElement.prototype.command;
      addEventListener('command', (event) => event.preventDefault(), true)`);
    await page.reload();
    await press(page, 'Tab', 'Enter');
    expect(await page.locator('dialog:modal').count()).toBe(1);
    await press(page, 'Enter');
    expect(await page.locator('dialog:modal').count()).toBe(0);
  });

  describe('Tabs', () => {
    const shown = (page: Page) => page.getByRole('tabpanel').innerText();

    it('follow the arrow keys, Home and End, and are one stop for Tab', async () => {
      const page = await open(TABS);
      await press(page, 'Tab');
      const steps = { ArrowRight: 'Two', End: 'Three', Home: 'One', ArrowLeft: 'Three' };
      for (const [key, name] of Object.entries(steps)) {
        await press(page, key);
        expect([await focused(page), await page.getByRole('tab', { selected: true }).innerText()]).toEqual([
          name,
          name,
        ]);
      }
      await press(page, 'ArrowRight', 'Tab');
      expect([await focused(page), await shown(page)]).toEqual(['First panel', 'First panel']);
    });

    it("show the panel that holds the URL's target, or a faulty field", async () => {
      const page = await open(`<form>${TABS}<button>Send</button></form>`, { url: '/#deep' });
      expect(await shown(page)).toBe('Second panel');
      await page.getByText('Send').click();
      expect(await page.locator('input:focus').count()).toBe(1);
    });

    it('nest', async () => {
      const page = await open(
        `<% beginWidget('Tabs') %><% slot('Outer', () => { %>${TABS}<% }); slot('Other', () => {}) %><% endWidget() %>`,
      );
      await page.getByRole('tab', { name: 'Two' }).click();
      expect(await page.getByRole('tab', { selected: true }).allInnerTexts()).toEqual(['Outer', 'Two']);
    });
  });

  describe('MaskedInput', () => {
    const DATE = '99/99/9999';
    const PHONE = '+1 (999) 999';
    // `|` is the caret, and `[…]` a selection. An action is a key, or `paste` and a text.
    const cases: [mask: string, before: string, actions: string[], after: string][] = [
      [DATE, '|', [...'31122026'], '31/12/2026|'],
      [DATE, '|', [...'3x1/12-20267'], '31/12/2026|'],
      [DATE, '|', ['paste 31.12.2026 '], '31/12/2026|'],
      [DATE, '31/|20', ['paste 12'], '31/12|/20'],
      [DATE, '31/[12]/2026', [...'05'], '31/05|/2026'],
      [DATE, '|31/12/2026', [...'0205'], '02/05|/2026'],
      [DATE, '31/1|2', ['x'], '31/1|2'],
      [DATE, '31/12/2|', ['Backspace', 'Backspace', 'Backspace'], '31/1|'],
      [DATE, '31/|12', ['Backspace'], '3|1/2'],
      [DATE, '31|/12', ['Delete'], '31|/2'],
      [DATE, '[31/12/2026]', ['Backspace'], '|'],
      [PHONE, '|', [...'155123'], '+1 (155) 123|'],
      [PHONE, '|', ['paste +1 555 123'], '+1 (555) 123|'],
      [PHONE, '|+1 (55', ['4'], '+1 (4|55'],
      ['(99)', '|', [...'12', 'Backspace'], '(1|'],
      ['99 1 99', '2|3 1 45', ['Backspace'], '|34 1 5'],
      ['aa-99', 'A|B-12', ['Backspace'], '|B-12'],
      ['aa-99', 'A|B-12', ['Backspace', 'C'], 'C|B-12'],
      ['aa-99', 'AB|-12', ['Backspace', 'Backspace', 'X'], 'X|-12'],
      ['aa-99', '|', ['paste éß42'], 'éß-42|'],
    ];

    it('keeps its shape and its caret through typing, deleting and pasting', async () => {
      const inputs = `<% for (const mask of masks) widget('MaskedInput', { mask }) %><textarea></textarea>`;
      const page = await open(inputs, { config: { globals: { masks: cases.map(([mask]) => mask) } } });
      const results = [];
      for (const [index, [mask, before, actions]] of cases.entries()) {
        const input = page.locator('input').nth(index);
        const pasted = actions.find((action) => action.startsWith('paste '));
        if (pasted !== undefined) {
          await page.fill('textarea', pasted.slice('paste '.length));
          await press(page, 'ControlOrMeta+a', 'ControlOrMeta+c');
        }
        await input.evaluate((element: any, marked) => {
          element.focus();
          element.value = marked.replace(/[|[\]]/g, '');
          element.setSelectionRange(marked.search(/[|[]/), marked.replace('[', '').search(/[|\]]/));
        }, before);
        await press(page, ...actions.map((action) => (action === pasted ? 'ControlOrMeta+v' : action)));
        const after = await input.evaluate(
          ({ value, selectionEnd }: any) => `${value.slice(0, selectionEnd)}|${value.slice(selectionEnd)}`,
        );
        results.push([mask, before, actions, after]);
      }
      expect(results).toEqual(cases);
    });

    it('shapes a stored value, but loses nothing of one that does not fit', async () => {
      const page = await open(
        `<% for (const value of [1234, 'soon']) widget('MaskedInput', { mask: '99/99', value }) %>`,
      );
      expect(await page.locator('input').evaluateAll((all: any[]) => all.map(({ value }) => value))).toEqual([
        '12/34',
        'soon',
      ]);
    });
  });
});
