import { expect, test } from 'vitest';
import { NotFoundHttpException, Widget } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';

class Where extends Widget {
  run() {
    return `${this.context.controller?.id} ${this.context.route}`;
  }
}

function render(this: any) {
  return this.render('/page');
}

test('a widget knows its controller and route, also in a cached region, and has none without an action', async () => {
  const actions = controller({ actionIndex: render, actionView: render });
  const view = `<% cache('a', () => { widget('Where') }) %>`;
  const { app, get } = await makeApp(
    { 'views/page.eta': view, 'views/system/error404.eta': `<% widget('Where') %>` },
    { controllerMap: { post: actions, page: actions }, widgets: { Where } },
  );
  for (const route of ['post/index', 'post/view', 'page/view', 'post/index'])
    expect((await get(`/${route}`)).body).toBe(`${route.slice(0, 4)} ${route}`);
  expect((await get('/nothing')).body).toBe('undefined undefined');
  expect(String(await app.render('page'))).toBe('undefined undefined');
});

test.each([new RangeError('secret'), new NotFoundHttpException('Gone')])(
  'the error action gets %s itself, from an action or a view, and a visitor does not',
  async (thrown) => {
    const fail = () => {
      throw thrown;
    };
    const seen: unknown[] = [];
    const site = controller({
      actionFail: fail,
      actionView: render,
      actionError(this: any) {
        seen.push(this.errorInfo.error);
        return this.errorInfo;
      },
    });
    const config = { controllerMap: { site }, errorAction: 'site/error', globals: { fail } };
    const { get } = await makeApp({ 'views/page.eta': '<%= fail() %>' }, config);
    const answers = [
      await get('/site/fail'),
      await get('/site/view'),
      await get('/site/fail', { accept: 'application/json' }),
    ];
    expect(seen.map((error) => error === thrown)).toEqual([true, true]);
    for (const answer of answers) expect(Object.keys(answer.json())).toEqual(['status', 'name', 'message']);
  },
);
