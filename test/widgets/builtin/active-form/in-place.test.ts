import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { makeApp } from '../../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../../support/browser.js';

const FILES = {
  'models/Note.js': `import { Model } from 'mullion';
    export default class Note extends Model {
      title = ''; phone = ''; size = ''; photo = null; body = '';
      rules() {
        return [[['title', 'size'], 'required'], ['title', 'unique', { lookup: (title) => title === 'taken' }],
          [['phone', 'body'], 'safe'], ['photo', 'file']];
      }
    }`,
  'controllers/SiteController.js': `import { Controller, html } from 'mullion';
    import Note from '../models/Note.js';
    export default class extends Controller {
      async actionIndex() {
        const { query, body, method } = this.request, { params } = this.app;
        const [model, other] = [new Note(), new Note()];
        const sent = body.which === 'other' ? other : model;
        if (method === 'POST') await params.gate;
        const data = { model, other, props: {}, wrap: false, two: false, library: undefined, ...params.data };
        if (!sent.load(method === 'GET' ? query : body) || !(await sent.validate(this))) return this.render('index', data);
        params.saved.push({ title: sent.title, body: sent.body, go: body.go, photo: sent.photo && String(await sent.photo.buffer()) });
        if (sent.title === 'stay') return this.render('index', data);
        if (sent.title === 'crash') throw new Error('Broken on purpose.');
        if (sent.title === 'thanks') return this.render('thanks');
        if (sent.title === 'part') return html\`<p id="part">Saved.</p>\`;
        if (sent.title === 'text') return '<b>Saved.</b>';
        if (sent.title === 'file') return this.response.sendContentAsFile('a,b', 'Grüße.csv');
        if (sent.title === 'away') return this.redirect(params.away);
        await this.session.setFlash('note', 'Saved once.');
        return this.redirect(['thanks']);
      }
      actionThanks() { return this.render('thanks'); }
      actionAjax() { return this.renderAjax('_form', { model: new Note(), props: { action: ['index'] }, which: 'model' }); }
    }`,
  'views/layouts/main.eta': `<!doctype html><html lang="en"><head><title><%= $page.title %></title><link rel="icon" href="data:,"></head>
    <body><main><p id="flash"><%= $session.getFlash('note') %></p><%= $content %></main></body></html>`,
  'views/site/thanks.eta': `<% $page.title = 'Thanks'; $page.registerJs('document.body.dataset.ran = "yes"') %><h1>Thank you</h1>`,
  'views/site/index.eta': `<% $page.title = 'Note'; $page.registerJs('window.runs = (window.runs ?? 0) + 1') %>
    <% if (library) $page.registerJsFile('/library.js', { position: 'head' }) %>
    <h1>Note</h1><input id="outside" aria-label="Outside">
    <% if (model.hasErrors() || other.hasErrors()) widget('Alert', { message: 'This moves the ids.' }) %>
    <div hx-boost="true" hx-boost:inherited="true">
    <% if (wrap) beginWidget('Dialog', { title: 'New', opener: 'Open' }) %><% include('_form', { model, props, which: 'model' }) %><% if (wrap) endWidget() %>
    <% if (two) include('_form', { model: other, props, which: 'other' }) %></div>`,
  'views/site/_form.eta': `<widget:ActiveForm as="form" in-place <%= props %>>
    <%= form.errorSummary() %><input type="hidden" name="which" value="<%= which %>"><input type="hidden" name="action"><input type="hidden" name="id">
    <%= form.field(model, 'phone', { input: (control) => widget('MaskedInput', { ...control, mask: '99-99' }) }) %>
    <table><tr><td><%= form.error(model, 'title') %><td><%= form.input(model, 'title') %><th><%= form.label(model, 'title') %></table>
    <%= form.label(model, 'size') %><%= form.input(model, 'size', { type: 'radioList', choices: ['Small', 'Large'] }) %><%= form.error(model, 'size') %>
    <%= form.field(model, 'body', { type: 'textarea' }) %>
    <% if (props.method !== 'get') { %><%= form.label(model, 'photo') %><%= form.input(model, 'photo') %><% } %>
    <output id="<%= form.id %>-echo"></output>
    <% $page.registerJs('document.getElementById(id).textContent += "ready"', { values: { id: form.id + '-echo' } }) %>
    <button name="go" value="send">Send</button><button name="go" value="draft">Draft</button>
    </widget:ActiveForm>`,
};

const LIBRARIES = ['htmx2/dist/htmx.min.js', 'htmx.org/dist/htmx.min.js', '@hotwired/turbo/dist/turbo.es2017-umd.js'];

describeInBrowser('a form that is laid out by hand and sent in place', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function open(data = {}, { files = {}, config = {}, javaScriptEnabled = true } = {}) {
    const params: any = { saved: [], data };
    const { app } = await makeApp({ ...FILES, ...files }, { csp: true, params, ...config });
    const address = await app.listen({ port: 0, host: '127.0.0.1' });
    const page = await browser.newPage({ javaScriptEnabled });
    page.setDefaultTimeout(20_000);
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content.Security/.test(message.text()) && problems.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(address);
    await page.fill('#outside', 'kept');
    return { page, address, params: app.params as any };
  }

  const sees = (read: () => unknown) => expect.poll(read, { timeout: 20_000 });
  const title = (page: Page, nth = 0) => page.getByLabel('Title').nth(nth);
  const focused = (page: Page) => page.evaluate(`document.activeElement.name || document.activeElement.textContent`);
  async function send(page: Page, text: string, { button = 'Send', nth = 0 } = {}) {
    await title(page, nth).fill(text);
    await page.getByLabel('Small').nth(nth).check();
    await page.getByRole('button', { name: button }).nth(nth).click();
  }
  const isTaken = (page: Page) => page.locator('.field-error', { hasText: 'Title is already taken.' }).waitFor();

  test('is checked in the browser, with the classes of its theme', async () => {
    const { page, params } = await open({}, { config: { theme: 'bootstrap' } });
    await page.getByRole('button', { name: 'Send' }).click();
    const errors = async () => (await page.locator('.field-error').allTextContents()).filter(Boolean);
    await sees(errors).toEqual(['Title is required.', 'Size is required.']);
    expect(await page.locator('.error-summary a').count()).toBe(2);
    expect(await focused(page)).toBe('Note[title]');
    expect(await title(page).getAttribute('class')).toBe('field-input form-control is-invalid has-error');
    expect(await page.locator('label.has-error').allTextContents()).toEqual(['Title', 'Size']);
    expect(await page.getByRole('radiogroup', { name: 'Size' }).locator('[aria-invalid=true]').count()).toBe(2);
    await title(page).fill('a');
    await page.getByLabel('Large').check();
    await sees(errors).toEqual([]);
    expect(await page.locator('.has-error, .is-invalid, [aria-invalid]').count()).toBe(0);
    expect(params.saved).toEqual([]);
  });

  test('asks the server about an input as it changes', async () => {
    const { page } = await open({ props: { ajaxValidation: true } });
    await title(page).fill('taken');
    await title(page).blur();
    await isTaken(page);
    expect(await title(page).getAttribute('aria-invalid')).toBe('true');
  });

  test('is swapped alone after a 422, keeps working, and follows a redirect to its flash message', async () => {
    const { page, params } = await open();
    await page
      .getByLabel('Photo')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('Grüße') });
    await send(page, 'taken');
    await isTaken(page);
    expect(await focused(page)).toBe('Note[title]');
    expect(await page.inputValue('#outside')).toBe('kept');
    expect(await page.locator('.alert').count()).toBe(0);
    await sees(() => page.textContent('output')).toBe('ready');
    expect(await page.evaluate('runs')).toBe(1);
    await page.getByLabel('Phone').pressSequentially('1234');
    expect(await page.getByLabel('Phone').inputValue()).toBe('12-34');
    await title(page).fill('');
    await page.locator('.field-error', { hasText: 'Title is required.' }).waitFor();

    await send(page, 'fine', { button: 'Draft' });
    await page.waitForURL('**/site/thanks');
    expect(await page.textContent('#flash')).toBe('Saved once.');
    expect(params.saved).toEqual([{ title: 'fine', body: '', go: 'draft', photo: 'Grüße' }]);
    await page.reload();
    expect(await page.textContent('#flash')).toBe('');
  });

  test('follows a redirect to another origin', async () => {
    const { page, params } = await open();
    const { app } = await makeApp(FILES, { params: {} });
    params.away = `${await app.listen({ port: 0, host: '127.0.0.1' })}/site/thanks`;
    await send(page, 'away');
    await page.waitForURL(params.away);
    expect(await page.textContent('h1')).toBe('Thank you');
  });

  test('shows a failure and keeps what was typed, and is sent once however often it is submitted', async () => {
    const { page, params } = await open();
    const failure = () => page.locator('.form-failure').allTextContents();
    const text = 'The form could not be sent. What you entered is still here. Please try again.';
    await send(page, 'crash');
    await sees(failure).toEqual([`${text} (500)`]);
    await page.route('**/*', (route) => route.abort(), { times: 1 });
    await send(page, 'stay');
    await sees(failure).toEqual([text]);
    expect(await focused(page)).toBe(text);
    expect(await title(page).inputValue()).toBe('stay');

    let release!: () => void;
    params.gate = new Promise<void>((done) => (release = done));
    for (let times = 0; times < 3; times++) await title(page).press('Enter');
    expect(await page.getAttribute('form', 'aria-busy')).toBe('true');
    release();
    await page.locator('form:not([aria-busy])').waitFor();
    expect(params.saved.map((note: any) => note.title)).toEqual(['crash', 'stay']);
    expect(await failure()).toEqual([]);
    expect(await focused(page)).toBe('Note[title]');
  });

  test('shows an answer that has no form: a file, a page, a part or text', async () => {
    const { page } = await open();
    const download = page.waitForEvent('download');
    await send(page, 'file');
    expect((await download).suggestedFilename()).toBe('Grüße.csv');
    await send(page, 'thanks');
    await page.locator('body[data-ran] h1', { hasText: 'Thank you' }).waitFor();
    expect([await page.title(), await page.locator('form, #outside').count()]).toEqual(['Thanks', 0]);
    await page.reload();
    await send(page, 'part');
    await page.locator('h1 ~ div > #part').waitFor();
    await page.reload();
    await send(page, 'text');
    await page.getByText('<b>Saved.</b>').waitFor();
  });

  test('with GET, changes the address, and Back works', async () => {
    const { page, address, params } = await open({ props: { method: 'get' } });
    await page.getByLabel('Body').fill('a\nb');
    await send(page, 'stay');
    await page.waitForURL(/title%5D=stay/);
    expect(await page.inputValue('#outside')).toBe('kept');
    expect(params.saved).toMatchObject([{ body: expect.stringMatching(/^a\r?\nb$/) }]);
    const reloaded = page.waitForEvent('load');
    await page.evaluate('history.back()');
    await reloaded;
    expect(page.url()).toBe(`${address}/`);
    expect(await title(page).getAttribute('value')).toBe('');
  });

  test('with GET, gives another page its own address', async () => {
    const { page } = await open({ props: { method: 'get', action: ['thanks'] } });
    await send(page, 'oak');
    await page.getByRole('heading', { name: 'Thank you' }).waitFor();
    expect(page.url()).toMatch(/\/site\/thanks\?.*title%5D=oak/);
  });

  test('leaves its dialog open', async () => {
    const { page } = await open({ wrap: true });
    await page.getByRole('button', { name: 'Open' }).click();
    await send(page, 'taken');
    await isTaken(page);
    expect(await page.locator('dialog:modal form').count()).toBe(1);
    expect(await focused(page)).toBe('Note[title]');
  });

  test('leaves a second form of the same model alone, though the ids move', async () => {
    const { page } = await open({ two: true });
    await title(page).fill('first');
    await send(page, 'taken', { nth: 1 });
    await isTaken(page);
    expect(await page.locator('form').nth(1).locator('[name=which]').inputValue()).toBe('other');
    expect(await page.locator('[name="Note[title]"]').evaluateAll((all) => all.map((each: any) => each.value))).toEqual(
      ['first', 'taken'],
    );
  });

  test('works when it came by renderAjax, and under a released view of the form', async () => {
    const view = new URL(
      '../../../tooling/check/fixtures/released-views/widgets/ActiveForm/active-form.eta',
      import.meta.url,
    );
    const { page } = await open({}, { files: { 'views/widgets/ActiveForm/active-form.eta': readFileSync(view) } });
    await page.evaluate(`Mullion.load('[hx-boost]', '/site/ajax').then(() => {})`);
    await send(page, 'taken');
    await isTaken(page);
    await send(page, 'crash');
    await page.locator('.form-failure[role=alert]').waitFor();
    expect(await page.inputValue('#outside')).toBe('kept');
  });

  test("lets a page's own listener cancel the submit", async () => {
    const { page, params } = await open();
    await page.evaluate(`document.addEventListener('submit', (event) => event.preventDefault(), { once: true })`);
    await send(page, 'stay');
    await send(page, 'taken');
    await isTaken(page);
    expect(params.saved).toEqual([]);
  });

  test.each(LIBRARIES)('is sent in place under %s too', async (library) => {
    const files = {
      'public/library.js': readFileSync(new URL(`../../../../node_modules/${library}`, import.meta.url)),
    };
    const { page } = await open({ library }, { files, config: { csp: false } });
    await send(page, 'taken');
    await isTaken(page);
    expect(await page.inputValue('#outside')).toBe('kept');
  });

  test('works without JavaScript', async () => {
    const { page } = await open({}, { javaScriptEnabled: false });
    await send(page, 'taken');
    await isTaken(page);
    await send(page, 'fine');
    await page.getByText('Saved once.').waitFor();
  });
});
