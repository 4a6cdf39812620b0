import { describe, expect, test } from 'vitest';
import { html, Model, Widget } from '../../../src/index.js';
import { appWith } from '../../support/app.js';
import { hostSite } from '../fastify/hosts.js';
import { delay } from '../../support/views.js';

class Note extends Model {
  text = '';
  rules(): any {
    return [['text', 'required']];
  }
}

/** Reads the request itself, and only after the first byte could have gone. */
class NoteBox extends Widget {
  async run() {
    await delay(5);
    const model = new Note();
    if (model.load(this.context.request.body)) await model.validate();
    return this.renderInCaller('/_form', { model });
  }
}

const FORM = `<% const form = beginWidget('ActiveForm') %><%= form.errorSummary() %>
  <%= form.field(model, 'text', { ajaxValidation: true }) %><% endWidget() %>`;
const FILES = { 'views/_form.eta': FORM, 'views/_slow.eta': "<% await delay(5); include('_form') %>" };
const TRIAL = { Note: { text: '', _validate: '1' } };
const ERRORS = '{"formErrors":{"Note[text]":"Text is required."}}';

async function site(view: string, action: (this: any) => unknown) {
  const config = { csrf: false, globals: { delay }, widgets: { NoteBox } };
  const { app } = await appWith(action, config, { ...FILES, 'views/site/index.eta': `<h1>Notes</h1>${view}` });
  return { app, post: (payload: object) => app.inject({ method: 'POST', url: '/', payload }) };
}

async function loaded(input: unknown) {
  const model = new Note();
  if (model.load(input)) await model.validate();
  return model;
}

async function streamLoaded(this: any) {
  return this.stream('index', { state: { model: await loaded(this.request.body) } });
}

describe('under stream', () => {
  test.each([
    ['a slow partial', "<% include('/_slow', state) %>"],
    ['a deferred region', "<% defer(() => { include('/_slow', state) }) %>"],
  ])('a form in %s gets 422, and its trial the errors', async (_, view) => {
    const { post } = await site(view, streamLoaded);
    const failed = await post({ Note: { text: '' } });
    expect([failed.statusCode, failed.headers['content-type']]).toEqual([422, expect.stringContaining('text/html')]);
    expect(failed.body).toContain('<a href="#w0-');
    const trial = await post(TRIAL);
    expect([trial.body, trial.headers['content-type']]).toEqual([ERRORS, expect.stringContaining('json')]);
  });

  test('so does a form whose widget loads the model late', async () => {
    const { post } = await site("<% widget('NoteBox') %>", function () {
      return this.stream('index');
    });
    expect([(await post({ Note: { text: '' } })).statusCode, (await post(TRIAL)).body]).toEqual([422, ERRORS]);
  });

  test('so does a model that was given an error and never loaded', async () => {
    const { post } = await site("<% include('/_slow') %>", function () {
      const model = new Note();
      model.addError('', 'Closed.');
      return this.stream('index', { model });
    });
    expect((await post({})).statusCode).toBe(422);
  });

  test('a trial by GET gets the errors', async () => {
    const { app } = await site("<% include('/_slow') %>", async function () {
      return this.stream('index', { model: await loaded(this.request.query) });
    });
    expect((await app.inject('/?Note[text]=&Note[_validate]=1')).body).toBe(ERRORS);
  });

  test.each([[{ Note: { text: 'Hi' } }], [{ q: 'oak', filter: { size: 's' } }]])(
    'the answer to %j, which cannot fail, is still streamed',
    async (payload) => {
      const { post } = await site("<% include('/_slow', state) %>", streamLoaded);
      const { statusCode, headers } = await post(payload);
      expect([statusCode, headers['x-accel-buffering']]).toEqual([200, 'no']);
    },
  );
});

test('a form in markup that an action returns unfinished gets 422', async () => {
  const { post } = await site('', async function () {
    return html`${this.renderPartial('/_slow', { model: await loaded(this.request.body) })}`;
  });
  expect([(await post({ Note: { text: '' } })).statusCode, (await post(TRIAL)).body]).toEqual([422, ERRORS]);
});

describe("in a host's own route", () => {
  async function route(answer: (reply: any, data: object) => unknown) {
    const { server } = await hostSite(
      'the plugin',
      { globals: { delay } },
      { ...FILES, 'views/frame.eta': '<%~ body %>' },
    );
    server.post('/note', async (request: any, reply: any) => answer(reply, { model: await loaded(request.body) }));
    return (payload: object) => server.inject({ method: 'POST', url: '/note', payload });
  }

  test.each<[string, (reply: any, data: object) => unknown]>([
    ['reply.view', (reply, data) => reply.view('_slow', data)],
    ['reply.viewAsync', (reply, data) => reply.viewAsync('_slow', data)],
    ['one view in another', async (reply, data) => reply.view('frame', { body: await reply.viewAsync('_slow', data) })],
  ])('%s answers for the form', async (_, answer) => {
    const post = await route(answer);
    const [failed, passed, trial] = [await post({ Note: {} }), await post({ Note: { text: 'Hi' } }), await post(TRIAL)];
    expect([failed.statusCode, passed.statusCode, trial.statusCode]).toEqual([422, 200, 200]);
    expect([trial.body, trial.headers['content-type']]).toEqual([ERRORS, expect.stringContaining('json')]);
  });

  test("the handler's own status stays", async () => {
    const post = await route((reply, data) => reply.code(400).view('_form', data));
    expect((await post({ Note: {} })).statusCode).toBe(400);
  });
});
