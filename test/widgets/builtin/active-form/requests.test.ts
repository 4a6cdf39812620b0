import { expect, test } from 'vitest';
import { Model } from '../../../../src/index.js';
import { appWith } from '../../../support/app.js';
import { formSite } from './site.js';

async function post(fields: Record<string, string>, files = {}, config = {}) {
  const { app, saved } = await formSite(files, config);
  const payload = new URLSearchParams(Object.entries(fields).map(([name, value]) => [`Signup[${name}]`, value]));
  const form = await app.inject('/');
  payload.set('_csrf', /name="_csrf" value="([^"]+)"/.exec(form.body)![1]);
  const cookie = form.cookies.map(({ name, value }) => `${name}=${value}`).join('; ');
  const headers = { 'content-type': 'application/x-www-form-urlencoded', cookie };
  return { saved, response: await app.inject({ method: 'POST', url: '/', headers, payload: String(payload) }) };
}

const VALID = { login: 'bo', password: 'x', passwordRepeat: 'x', size: 's' };

test('a trial is answered with the errors of the fields that ask, and never saves', async () => {
  const taken = await post({ login: 'ann', _validate: '1' });
  expect([taken.response.statusCode, taken.response.json()]).toEqual([
    200,
    { formErrors: { 'Signup[login]': 'Login is already taken.' } },
  ]);
  const valid = await post({ ...VALID, _validate: '1' });
  expect([valid.response.json(), valid.saved]).toEqual([{ formErrors: {} }, []]);
});

test('a list where text is expected is a failed submit', async () => {
  const { response } = await post({ ...VALID, 'login][': 'x' });
  expect([response.statusCode, response.body]).toEqual([422, expect.stringContaining('Login must be text.')]);
});

test("labels and messages are in the page's language, for the browser too", async () => {
  const files = {
    'messages/de/app.json': '{ "Login": "Kennung" }',
    'messages/de/mullion.json': '{ "{attribute} is required.": "{attribute} fehlt." }',
  };
  const { body } = (await post({ login: '' }, files, { language: 'de' })).response;
  expect(body).toContain('>Kennung</label>');
  expect(body).toContain('>Kennung fehlt.</div>');
  expect(body).toContain('&quot;Kennung fehlt.&quot;');
});

test('a form that checks nothing in the browser brings no script', async () => {
  const { get } = await formSite(
    {},
    { widgetDefaults: { ActiveForm: { fieldDefaults: { clientValidation: false, ajaxValidation: false } } } },
  );
  const { statusCode, body } = await get('/');
  expect([statusCode, body.includes('<script')]).toEqual([200, false]);
});

test.each([
  [{ action: '/save' }, true],
  [{ action: '//other.example/save' }, false],
  [{ method: 'get' }, false],
])('with %j, the form has the CSRF token: %s', async (ActiveForm, hasToken) => {
  const { statusCode, body } = await (await formSite({}, { widgetDefaults: { ActiveForm } })).get('/');
  expect([statusCode, body.includes('name="_csrf"')]).toEqual([200, hasToken]);
});

test("a summary in a cached region inside the form keeps one visitor's errors from the next", async () => {
  const view = "<% const form = beginWidget('ActiveForm'); cache('k', () => form.errorSummary(model)); endWidget() %>";
  const { app, get } = await appWith(
    function () {
      const model = new Model();
      if (this.request.method === 'POST') model.addError('', 'Ann is taken.');
      return this.render('index', { model });
    },
    { csrf: false },
    { 'views/site/index.eta': view },
  );
  expect((await app.inject({ method: 'POST', url: '/' })).body).toContain('Ann is taken.');
  const next = await get('/');
  expect([next.statusCode, next.body.includes('Ann')]).toEqual([200, false]);
});
