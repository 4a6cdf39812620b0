import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { describeInBrowser } from '../../support/browser.js';
import { EVERY_WIDGET } from '../../support/every-widget.js';
import { useBrowser } from '../../widgets/builtin/browser-site.js';

const parts = {
  ActiveForm: {
    field: { class: null },
    'field:invalid': 'bad',
    'label:invalid': { class: 'red', title: 'Wrong', style: 'font-weight: bold' },
    input: 'control grey',
    'input:invalid': { class: ['is-invalid', { grey: false }] },
    'select:invalid': 'is-invalid',
    'radio:invalid': 'is-invalid',
    'legend:required:invalid': 'red',
    error: { class: ['feedback', { 'field-error': false }] },
    'error:invalid': 'shown',
    summaryItem: 'entry',
    summaryLink: 'alert-link',
  },
  Tabs: {
    list: { class: null },
    title: { class: null },
    link: 'tab idle',
    'link:current': { class: { active: true, idle: false } },
    'item:current': 'on',
    'panel:current': 'show',
  },
  Dialog: { 'root:open': 'show' },
  GridView: { 'root:busy': 'faded' },
  Captcha: { question: { class: null } },
};

describeInBrowser('parts in a browser', () => {
  const open = useBrowser();
  const visit = (url = '/', files = {}) =>
    open('', {
      url,
      config: { theme: 'sea' },
      files: { ...EVERY_WIDGET, 'themes/sea/theme.json': JSON.stringify({ parts }), ...files },
    });

  const looks = (page: Page, selector: string) =>
    page.$$eval(selector, (elements) =>
      elements.map((each) => [each.localName, [...each.classList].sort().join(' '), each.getAttribute('title')].join()),
    );

  it('a field that turns invalid looks as one that the server marked, and back again', async () => {
    const [page, marked] = [await visit(), await visit('/?invalid=1')];
    // A policy refuses a style attribute in markup, though not one that a script sets.
    marked.problems.length = 0;
    const [valid, invalid] = [await looks(page, '#form *'), await looks(marked, '#form *')];
    expect(invalid).toEqual(
      expect.arrayContaining(['div,bad,', 'label,red,Wrong', 'input,control is-invalid,', 'a,alert-link,']),
    );

    await page.click('#send');
    expect(await looks(page, '#form *')).toEqual(invalid);
    expect(
      await page
        .locator('label.red')
        .first()
        .evaluate((label) => label.style.fontWeight),
    ).toBe('bold');
    for (const each of [page, marked]) {
      await each.click('[type=reset]');
      expect(await looks(each, '#form *')).toEqual(valid);
    }
  });

  it('an error that the server marked goes as it is corrected, without the class has-error', async () => {
    const page = await visit('/?invalid=1');
    page.problems.length = 0;
    await page.locator('#form-order-name').pressSequentially('A');
    expect(await page.getAttribute('#form-order-name', 'class')).toBe('control grey');
  });

  it('tabs work without their classes, and move the current state', async () => {
    const page = await visit();
    await page.getByRole('tab', { name: 'Moons' }).click();
    expect(await looks(page, '#tabs :is(li, a)')).toEqual([
      'li,,',
      'a,idle tab,',
      'li,on,',
      'a,active tab,',
      'li,,',
      'a,idle tab,',
    ]);
    expect((await page.innerText('#tabs .show')).trim()).toBe('Titan is the largest.');
  });

  it('a dialog has its open state, a grid its busy one, and a captcha finds its question', async () => {
    const page = await visit();
    await page.getByText('Delete…').click();
    await page.waitForSelector('#dialog.show');
    await page.keyboard.press('Escape');
    await page.waitForSelector('#dialog:not(.show)', { state: 'attached' });

    await page.getByText('Answer a question').click();
    await page.waitForSelector('[data-mullion-part=question]:not(:empty)');

    await page.route(/grid-sort/, async (route) => {
      await page.waitForSelector('#grid.faded');
      await route.continue();
    });
    await page.click('#grid th a');
    await page.waitForSelector('#grid:not(.faded) [aria-sort=descending]');
  });

  it('an override that names no parts keeps working', async () => {
    const page = await visit('/', {
      'views/widgets/ActiveForm/field.eta': `<div<%= $attrs(field.attributes) %>><% include('_input') %><p<%= $attrs(field.errorAttributes) %>></p></div>`,
      'views/widgets/Tabs/tabs.eta': `<div id="tabs" data-mullion="Tabs"><div class="tabs-list"><% for (const { id, label } of tabs) { %><a id="<%= id %>-tab" href="#<%= id %>" aria-controls="<%= id %>"><%= label %></a><% } %></div>
        <% for (const { id, content } of tabs) { %><div id="<%= id %>"><p class="tabs-title">Title</p><%= content %></div><% } %></div>`,
    });
    await page.getByRole('tab', { name: 'Weather' }).click();
    expect((await page.getByRole('tabpanel').innerText()).trim()).toBe('Windy.');
    await page.click('#send');
    expect(await page.locator('.has-error > #form-order-name.is-invalid').count()).toBe(1);
  });

  it('a table of states cannot set a handler or a URL', async () => {
    const page = await visit();
    const names = await page.evaluate<string[]>(`{
      const link = document.createElement('a');
      link.dataset.mullionStates = JSON.stringify({ on: [{}, { onclick: 'go()', href: 'javascript:go()', title: 'a' }] });
      Mullion.setState(link, 'on', true);
      link.getAttributeNames();
    }`);
    expect(names).toEqual(['data-mullion-states', 'title']);
  });
});
