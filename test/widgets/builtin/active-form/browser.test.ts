import axe from 'axe-core';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import type { App } from '../../../../src/index.js';
import { modelFor, validatorCases } from '../../../model/cases.js';
import { makeModel } from '../../../model/support.js';
import { appWith } from '../../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../../support/browser.js';
import { formSite, LAYOUT } from './site.js';

describeInBrowser('ActiveForm in a browser', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function open(app: App, path: string, javaScriptEnabled = true) {
    const address = await app.listen({ port: 0, host: '127.0.0.1' });
    const page = await browser.newPage({ javaScriptEnabled });
    page.setDefaultTimeout(10_000);
    const posts: number[] = [];
    const problems: string[] = [];
    page.on('response', (response) => response.request().method() === 'POST' && posts.push(response.status()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type()) && !message.text().includes('422'))
        problems.push(message.text());
    });
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(address + path);
    return { page, posts };
  }

  const errorsOn = async (page: Page) => (await page.locator('.field-error').allTextContents()).filter(Boolean);
  const shows = (page: Page, errors: string[]) =>
    expect.poll(() => errorsOn(page), { timeout: 10_000 }).toEqual(errors);
  const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
  const send = (page: Page) => page.getByRole('button', { name: 'Send' }).click();
  const textFile = (name: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from('Grüße') });

  test('two lists of one attribute share one error, and send the ticks of both', async () => {
    const lists = [['oak', 'ash'], ['red']].map(
      (choices) => `<%= form.field(model, 'tags', { type: 'checkboxList', choices: ${JSON.stringify(choices)} }) %>`,
    );
    const view = `<% const form = beginWidget('ActiveForm') %><%= form.errorSummary() %>${lists.join('')}
      <button>Send</button><% endWidget() %>`;
    let sent: unknown;
    const { app } = await appWith(
      function () {
        const model = makeModel({ tags: [] }, [['tags', 'required']]);
        if (model.load(this.request.body)) sent = model.tags;
        return this.render('index', { model });
      },
      {},
      { 'views/site/index.eta': view, 'views/layouts/main.eta': LAYOUT },
    );
    const { page } = await open(app, '/');
    await send(page);
    await shows(page, ['Tags is required.', 'Tags is required.']);
    expect(await page.locator('.error-summary a').count()).toBe(1);
    await field(page, 'oak').check();
    await shows(page, []);
    await field(page, 'red').check();
    await send(page);
    await expect.poll(() => sent).toEqual(['oak', 'red']);
  });

  describe.each([true, false])('with JavaScript enabled: %s', (enabled) => {
    test('shows the same errors, keeps what was typed, and then saves', async () => {
      const { app, saved } = await formSite();
      const { page, posts } = await open(app, '/', enabled);
      await field(page, 'Age').fill('1,5');
      await field(page, 'Password').fill('tulip9');
      await field(page, 'Bio').fill('🍰\n🍰');
      await field(page, 'News').uncheck();
      await field(page, 'Tags').selectOption([]);
      await send(page);

      const errors = [
        'Login is required.',
        'Age must be a number with no comma or space in it. Use a point for decimals, as in 1.5.',
        'Password must be the same as Password Repeat.',
        'Size is required.',
      ];
      await shows(page, errors);
      expect(await page.locator('.error-summary a').allTextContents()).toEqual(errors);
      expect(await field(page, 'Login').getAttribute('aria-invalid')).toBe('true');
      expect(await field(page, 'Age').inputValue()).toBe('1,5');
      expect(await field(page, 'Password').inputValue()).toBe(enabled ? 'tulip9' : '');
      expect(posts).toEqual(enabled ? [] : [422]);

      await field(page, 'Login').fill(' bo ');
      await field(page, 'Age').fill('\u00a012 ');
      await field(page, 'Password').fill('tulip9');
      await field(page, 'Password Repeat').fill('tulip9');
      await field(page, 'Large').check();
      await send(page);
      await page.waitForURL('**/done');
      const passwords = { password: 'tulip9', passwordRepeat: 'tulip9' };
      expect(saved).toEqual([{ login: 'bo', age: 12, ...passwords, bio: '🍰\n🍰', news: false, tags: [], size: 'l' }]);
    });

    test('takes rows, each with its own upload', async () => {
      const { app, saved } = await formSite();
      const { page, posts } = await open(app, '/site/items', enabled);
      await field(page, 'Photo').last().setInputFiles(textFile('a.exe'));
      await send(page);
      await shows(page, ['Photo must be a file whose name ends in txt.']);
      expect(await page.locator('[aria-invalid]').getAttribute('name')).toBe('Item[1][photo]');
      expect(posts).toEqual(enabled ? [] : [422]);

      await field(page, 'Title').first().fill('new');
      await field(page, 'Photo').last().setInputFiles(textFile('a.txt'));
      await send(page);
      await page.waitForURL('**/done');
      expect(saved).toEqual([
        [
          ['new', 'undefined'],
          ['old', 'Grüße'],
        ],
      ]);
    });
  });

  test('asks the server as a field changes, and saves nothing', async () => {
    const { app, saved } = await formSite();
    const { page, posts } = await open(app, '/site/items');
    const title = field(page, 'Title').last();
    await title.fill('taken');
    await title.press('Tab');
    await shows(page, ['Title is already taken.']);
    expect(await page.locator('[aria-invalid]').getAttribute('name')).toBe('Item[1][title]');
    await title.fill('free');
    await title.press('Tab');
    await expect.poll(() => posts).toEqual([200, 200]);
    expect([await errorsOn(page), saved]).toEqual([[], []]);
  });

  test('waits for the repetition of a password, and clears an error as it is corrected', async () => {
    const { page } = await open((await formSite()).app, '/');
    await field(page, 'Password').focus();
    await page.keyboard.type('ab');
    await page.keyboard.press('Tab');
    expect(await errorsOn(page)).toEqual([]);
    await page.keyboard.type('a');
    await page.keyboard.press('Tab');
    await shows(page, ['Password must be the same as Password Repeat.']);
    await field(page, 'Password Repeat').fill('ab');
    await shows(page, []);
  });

  test('focuses the first error, and has nothing that axe objects to', async () => {
    const { page } = await open((await formSite()).app, '/');
    await field(page, 'Age').press('Enter');
    expect(await page.locator(':focus').getAttribute('name')).toBe('Signup[login]');
    await page.evaluate(axe.source);
    expect(await page.evaluate('axe.run().then(({ violations }) => violations)')).toEqual([]);
  });

  /** Has the browser judge each model's `value`, and then the server judge what the browser sends. */
  async function verdicts(makers: (() => any)[]) {
    const view = `<% const form = beginWidget('ActiveForm') %><% rows.forEach((row, i) => { %>
      <%= form.field(row, \`[\${i}]value\`, Array.isArray(row.value) ? { choices: row.value } : { type: 'textarea' }) %>
      <%= form.field(row, \`[\${i}]value_repeat\`) %>
      <% }) %><button>Send</button><button formnovalidate>Force</button><% endWidget() %>`;
    const { app } = await appWith(
      async function () {
        const rows = makers.map((make) => make());
        const Model = rows[0].constructor;
        if (Model.loadMultiple(rows, this.request.body)) await Model.validateMultiple(rows, this);
        return this.render('cases', { rows });
      },
      { csp: true },
      { 'views/site/cases.eta': view, 'views/layouts/main.eta': LAYOUT },
    );
    const { page, posts } = await open(app, '/');
    const read = () => page.locator('[id$="-value--error"]').allTextContents();
    await send(page);
    const inBrowser = await read();
    expect(posts).toEqual([]);
    await Promise.all([page.waitForEvent('load'), page.getByText('Force').click()]);
    expect(posts).toEqual([422]);
    return { inBrowser, onServer: await read() };
  }

  test('agrees with the server, word for word, on every case that it can judge', async () => {
    const cases = validatorCases.filter(({ validator }) => validator !== 'each');
    const { inBrowser, onServer } = await verdicts(cases.map((one) => () => modelFor(one)));
    expect(inBrowser).toEqual(onServer);
    // A form cannot send every value as it was recorded, but it does send text so.
    const typed = cases.flatMap((one, index) => (typeof one.value === 'string' ? [{ ...one, index }] : []));
    expect(typed.map(({ name, index }) => [name, inBrowser[index] === ''])).toEqual(
      typed.map((one) => [one.name, one.expect.valid]),
    );
  });

  test('never refuses what the server would take', async () => {
    const lower = { filter: (text: string) => text.toLowerCase() };
    const pair = (value: string, value_repeat: string, rules: unknown[]) => () =>
      makeModel({ value, value_repeat }, rules);
    const { inBrowser, onServer } = await verdicts([
      pair('A', '', [
        ['value', 'filter', lower],
        ['value', 'in', { range: ['a'] }],
      ]),
      pair('a', 'A', [
        ['value_repeat', 'filter', lower],
        ['value', 'compare'],
      ]),
      pair('a', ' a ', [
        ['value_repeat', 'trim'],
        ['value', 'compare'],
      ]),
      pair('', '', [['value', 'required', { when: () => false }]]),
      pair('', '', [
        ['value', 'default', { value: () => 'x' }],
        ['value', 'required'],
      ]),
      pair('$&', '', [['value', 'integer', { message: 'Not {value}.' }]]),
    ]);
    expect([inBrowser, onServer]).toEqual(Array(2).fill(['', '', '', '', '', 'Not $&.']));
  });
});
