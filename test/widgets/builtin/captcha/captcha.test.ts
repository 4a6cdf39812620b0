import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { CaptchaAction, Model, type Rules } from '../../../../src/index.js';
import { testApp } from '../../../../src/testing.js';
import { controller, makeApp } from '../../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../../support/browser.js';
import { failure } from '../../../support/site.js';

const VIEW = `<!doctype html><html lang="en"><head><title>Contact</title></head><body>
<% const form = beginWidget('ActiveForm') %><%= form.field(model, 'code', { input: (control) => widget('Captcha', control) }) %>
<button>Send</button><% endWidget() %></body></html>`;
const WORDS = 'zero one two three four five six seven eight nine'.split(' ');

class Contact extends Model {
  code = '';
  rules(): Rules<this> {
    return [['code', 'captcha']];
  }
}

async function open(settings = {}) {
  const site = controller({
    actions: () => ({ captcha: { class: CaptchaAction, ...settings } }),
    async actionIndex() {
      const model = new Contact();
      const isValid = model.load(this.request.body) && (await model.validate(this)) && (await model.validate(this));
      return isValid ? 'Thanks' : this.render('index', { model });
    },
  });
  const { app } = await makeApp({ 'views/site/index.eta': VIEW }, { controllerMap: { site }, csp: true });
  const visitor = await testApp(app);
  const form = await visitor.get('/');
  const answer = async (code: unknown) =>
    /Thanks|is wrong|has expired/.exec((await form.submit({ Contact: { code } })).text)?.[0];
  return { app, visitor, form, answer };
}

const solve = (question: string) =>
  question
    .split(':')[1]!
    .match(/\w+/g)!
    .map((word) => WORDS.indexOf(word))
    .join('');

afterEach(() => void vi.useRealTimers());

it('holds its answer in neither the page nor the bytes of the picture', async () => {
  const { visitor, form, answer } = await open({ fixedCode: 'ACE349' });
  expect(visitor.cookies['mullion-session']).toBeUndefined();
  const { headers, bytes } = await visitor.get('/site/captcha');
  expect(headers).toMatchObject({ 'content-type': 'image/png', 'cache-control': 'no-store' });
  expect(form.text + bytes.toString('latin1') + JSON.stringify(headers)).not.toMatch(/ACE349/i);
  expect((await visitor.get('/site/captcha')).bytes).toEqual(bytes);
  expect((await visitor.get('/site/captcha?refresh=1')).bytes).not.toEqual(bytes);
  expect(await answer(' ace ３49')).toBe('Thanks');
});

it('is usable once, even by concurrent requests', async () => {
  const { visitor, answer } = await open({ fixedCode: 'ACE349' });
  expect(await answer('ACE349')).toBe('has expired');
  await visitor.get('/site/captcha');
  expect((await Promise.all([1, 2, 3].map(() => answer('ACE349')))).sort()).toEqual([
    'Thanks',
    'has expired',
    'has expired',
  ]);
});

it.each(['ACE34', ''])('is used up by the wrong answer %j', async (wrong) => {
  const { visitor, answer } = await open({ fixedCode: 'ACE349' });
  await visitor.get('/site/captcha');
  expect([await answer(wrong), await answer('ACE349')]).toEqual(['is wrong', 'has expired']);
});

it('expires', async () => {
  const { visitor, answer } = await open({ fixedCode: 'ACE349', ttl: 60 });
  await visitor.get('/site/captcha');
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
  expect(await answer('ACE349')).toBe('has expired');
});

it('has a question in words, which needs no script', async () => {
  const { form, answer } = await open();
  expect(await answer(solve((await form.click('Answer a question in words instead')).text))).toBe('Thanks');
});

it('counts as unsolved in a trial, so that a password behind it cannot be tried', async () => {
  const tried: string[] = [];
  class Login extends Contact {
    password = '';
    rules(): Rules<this> {
      const check = () => (tried.push(this.password), false);
      return [...super.rules(), ['password', check, { when: (model) => !model.hasErrors() }]];
    }
  }
  const site = controller({
    async actionIndex() {
      const model = new Login();
      if (model.load(this.request.body)) await model.validate(this);
      return this.render('index', { model });
    },
  });
  const view = `<% const form = beginWidget('ActiveForm', { ajaxValidation: true }) %><%= form.errorSummary() %>
    <%= form.field(model, 'code') %><%= form.field(model, 'password') %><% endWidget() %>`;
  const { app } = await makeApp({ 'views/site/index.eta': view }, { controllerMap: { site }, csrf: false });
  const payload = { Login: { password: 'guess', _validate: '1' } };
  expect((await app.inject({ method: 'POST', url: '/', payload })).json()).toEqual({ formErrors: {} });
  expect(tried).toEqual([]);
});

it('says that it needs the controller', async () => {
  expect((await failure(() => new Contact().validate())).message).toMatch('form.validate(this)');
});

describeInBrowser('in a browser', () => {
  it('shows the picture, changes it, and asks its question in place', async () => {
    const address = await (await open()).app.listen();
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(address);
    expect(await page.locator('img').evaluate((image: any) => [image.naturalWidth, image.naturalHeight])).toEqual([
      200, 64,
    ]);
    await Promise.all([page.waitForResponse(/refresh=1/), page.getByRole('button', { name: 'New code' }).click()]);
    await page.route('**', (route) => route.fulfill({ status: 503 }), { times: 1 });
    await page.getByRole('link').click();
    await page.getByText('The question could not be loaded. Please try again. (503)').waitFor();
    await page.getByRole('link').click();
    await page.getByLabel('Code', { exact: true }).fill(solve(await page.getByText('Type these numbers').innerText()));
    await page.getByRole('button', { name: 'Send' }).click();
    await expect(page.getByText('Thanks').innerText()).resolves.toBe('Thanks');
  });
});
