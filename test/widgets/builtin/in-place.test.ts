import { expect, it } from 'vitest';
import { renderWidget } from '../../../src/testing.js';
import { describeInBrowser } from '../../support/browser.js';
import { useBrowser } from './browser-site.js';

const rows = 'Array.from({ length: 6 }, (_, n) => ({ n }))';
const grid = `<% widget('GridView', { id: 'grid', dataProvider: ${rows}, pageSize: 2, columns: ['n'] }) %>`;
const list = `<% widget('ListView', { id: 'list', dataProvider: ${rows}, pageSize: 3, sorters: ['n'],
  itemView: ({ n }) => n === 3 ? widget('MaskedInput', { name: 'late', mask: '9/9' }) : $html.a(n, '/site/echo') }) %>`;

it('adds no script where there is nothing to page or sort, or it is turned off', async () => {
  const page = (props: object) =>
    renderWidget('GridView', { dataProvider: [{ n: 1 }, { n: 2 }], ...props }, { assets: true });
  expect(await page({})).not.toContain('<script');
  expect(await page({ pageSize: 1, inPlace: false })).not.toContain('<script');
  expect(await page({ pageSize: 1 })).toContain('in-place.js');
});

describeInBrowser('paging and sorting in place', () => {
  const open = useBrowser();
  const shows = (page: any, selector: string, texts: string[]) =>
    expect.poll(() => page.locator(selector).allInnerTexts(), { timeout: 15_000 }).toEqual(texts);

  it("works for a user's own widget, in the page and by AJAX", async () => {
    const files = {
      'widgets/Count.eta': `<% const { page, context } = this, name = page.stableId(this.id), n = Number(context.request.query[name] ?? 0)
        page.registerBundle('mullion-in-place') %>
        <p<%= $attrs({ id: this.id, 'data-mullion': 'InPlace', 'data-in-place': name, 'data-detached': page.isAjax }) %>>
        <a data-sort href="<%= context.url.current({ [name]: n + 1 }) %>"><%= n %></a></p>`,
      'views/site/part.eta': "<% widget('Count') %>",
    };
    const page = await open(`<input id="kept"><% widget('Count', { id: 'own' }) %><div id="part"></div>`, { files });
    await page.fill('#kept', 'typed');
    await page.click('#own a');
    await shows(page, '#own a', ['1']);
    await page.evaluate("Mullion.load(document.querySelector('#part'), '/site/part')");
    await page.click('#part a');
    await shows(page, '#part a', ['1']);
    expect([new URL(page.url()).search, await page.inputValue('#kept')]).toEqual(['?own=1', 'typed']);
  });

  it('keeps the rest of the page, the other widget and the history', async () => {
    const page = await open(
      `<input id="kept">${grid}${list}<% $page.registerJs('window.runs = (window.runs ?? 0) + 1') %>`,
    );
    await page.fill('#kept', 'typed');
    await page.locator('#grid th a').press('Enter');
    await page.waitForSelector('#grid:focus [aria-sort=ascending]');
    await page.click('#grid th a');
    await page.waitForSelector('#grid:focus [aria-sort=descending]');
    await page.click('#list [rel=next]');
    await page.waitForSelector('#list:focus input');
    expect(new URL(page.url()).search).toBe('?grid-sort=-n&list-page=2');
    // The script of a widget that only the second page has.
    await page.locator('#list input').pressSequentially('12');
    expect(await page.inputValue('#list input')).toBe('1/2');

    await page.goBack();
    await shows(page, '#list .items li', ['0', '1', '2']);
    await page.goBack();
    await shows(page, '#grid td', ['0', '1']);
    await page.goForward();
    await shows(page, '#grid td', ['5', '4']);
    expect([await page.inputValue('#kept'), await page.evaluate('window.runs')]).toEqual(['typed', 1]);

    await page.click('#list .items a');
    await page.waitForURL('**/site/echo');
  });

  it('sorts and pages a grid whose cells are slots, and starts the widgets in them', async () => {
    const page =
      await open(`<input id="kept"><widget:GridView id="grid" data-provider="<%= ${rows} %>" page-size="<%= 2 %>">
      <slot:column attribute="n" let="value, index"><%= index %>:<%= await value %></slot:column>
      <slot:column let="row"><% if (row.n === 3) { %><widget:MaskedInput mask="9/9" /><% } %></slot:column></widget:GridView>`);
    await page.fill('#kept', 'typed');
    await page.click('#grid th a');
    await page.click('#grid:focus [aria-sort=ascending] a');
    await shows(page, '#grid td:first-child', ['0:5', '1:4']);
    await page.click('#grid [rel=next]');
    await shows(page, '#grid td:first-child', ['2:3', '3:2']);
    await page.locator('#grid input[data-mullion-started]').pressSequentially('12');
    expect([await page.inputValue('#grid input'), await page.inputValue('#kept')]).toEqual(['1/2', 'typed']);
  });

  it('leaves the address alone for one that came by AJAX', async () => {
    const page = await open(`<div id="box"></div><% $page.registerBundle('mullion') %>`, {
      files: { 'views/site/part.eta': grid.replace("id: 'grid', ", '') },
    });
    await page.evaluate("Mullion.load('#box', '/site/part')");
    await page.click('#box [rel=next]');
    await shows(page, '#box td', ['2', '3']);
    expect(page.url()).toBe(`${page.origin}/`);
  });

  it('falls back to loading the page when the answer lacks the widget', async () => {
    const page = await open(`<% if ($request.query['grid-page']) { %><p>gone</p><% } else { %>${grid}<% } %>`);
    await page.click('#grid [rel=next]');
    await page.waitForSelector('text=gone');
  });
});
