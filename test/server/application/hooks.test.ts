import { expect, it } from 'vitest';
import { AccessControl, Filter, html, Module, Response } from '../../../src/index.js';
import { appWith, controller, controllerFile, makeApp } from '../../support/app.js';
import { failure } from '../../support/site.js';

const inModule = (type: typeof Module, members = {}, settings = {}) =>
  makeApp(
    {},
    {
      modules: {
        admin: {
          class: type,
          controllerMap: { default: controller({ actionIndex: () => 'secret', ...members }) },
          ...settings,
        },
      },
    },
  );

it("runs a module's own methods outside its handlers and its controllers'", async () => {
  const order: string[] = [];
  const note = (name: string) => () => void order.push(name);
  class Admin extends Module {
    beforeAction = note('module');
    async afterAction(event: any) {
      event.result += `: ${order.join(', ')}`;
    }
  }
  const on = { beforeAction: note('handler'), afterAction: note('/handler') };
  const { get } = await inModule(Admin, { beforeAction: note('controller'), afterAction: note('/controller') }, { on });
  expect((await get('/admin')).body).toBe('secret: module, handler, controller, /controller, /handler');
});

it.each([
  [() => false, ''],
  [() => 'Denied', 'Denied'],
  [async () => html`<p>Locked</p>`, '<p>Locked</p>'],
  [() => new Response({ statusCode: 403, content: 'No' }), 'No'],
])("lets a module's or a controller's beforeAction, or init, cancel with %s", async (beforeAction, body) => {
  class Admin extends Module {
    beforeAction = beforeAction;
  }
  expect((await (await inModule(Admin)).get('/admin')).body).toBe(body);
  expect((await (await inModule(class extends Module {}, { beforeAction })).get('/admin')).body).toBe(body);
  expect((await (await inModule(class extends Module {}, { init: beforeAction })).get('/admin')).body).toBe(body);
});

it.each(['behaviors', 'filters', 'accessRules'])(
  'refuses %s() on a module, where it would guard nothing',
  async (name) => {
    class Admin extends Module {}
    Object.assign(Admin.prototype, { [name]: () => [] });
    expect(await failure(() => inModule(Admin))).toMatchObject({ code: 'MULLION_UNUSED_METHOD' });
  },
);

it('refuses behaviors() on a controller, and names an anonymous one after its file', async () => {
  const files = { 'controllers/admin/BlogPostController.ts': controllerFile('behaviors() { return {}; }') };
  expect((await failure(() => makeApp(files))).message).toMatch(
    /^BlogPostController has a method behaviors\(\).*filters\(\)/,
  );
});

it.each([
  [
    class Guard extends Filter {
      beforeAction = () => false;
    },
    'no method preFilter',
  ],
  [AccessControl.with({ only: [] }), 'an empty "only"'],
  [AccessControl.with({ rules: [{ allow: false, actions: [] }, { allow: true }] }), 'rather than empty'],
])('refuses a filter that seems to guard, and would not (%#)', async (filter, message) => {
  const site = controller({ filters: () => [filter], actionIndex() {} });
  expect((await failure(() => makeApp({}, { controllerMap: { site } }))).message).toContain(message);
});

it('warns of an action that renders a page and does not return it', async () => {
  const { get, logs } = await appWith(
    function (params) {
      const page = this.render('index');
      if (params.boolean('keep', false)) this.response.content = page;
    },
    {},
    { 'views/site/index.eta': 'Page' },
  );
  expect([(await get('/?keep=1')).body, logs]).toEqual(['Page', []]);
  await get('/');
  expect(logs).toMatchObject([{ msg: expect.stringContaining('return this.render') }]);
});

it('keeps in the canonical URL what an action read through all(), and no more otherwise', async () => {
  const { get } = await appWith(function (params) {
    const before = [this.url.current(), this.url.canonical()];
    params.all();
    return [...before, this.url.canonical()].map((url) => url.split('?')[1] ?? '');
  });
  expect((await get('/?q=a')).json()).toEqual(['q=a', '', 'q=a']);
});

it.each(['beforeRequest', 'beforeAction'])('a %s handler that returns a response answers with it', async (name) => {
  let runs = 0;
  const guard = ({ request, page }: any) =>
    request.query.refuse ? new Response({ statusCode: 403, data: 'no' }) : (page.title = 'only a title');
  const { get } = await appWith(() => `run ${++runs}`, { on: { [name]: guard } });
  expect([await get('/?refuse=1'), await get('/')]).toMatchObject([
    { statusCode: 403, body: 'no' },
    { statusCode: 200, body: 'run 1' },
  ]);
});
