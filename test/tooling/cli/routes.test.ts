import { expect, onTestFinished, test, vi } from 'vitest';
import { main } from '../../../src/tooling/cli/main.js';
import { makeSite } from '../../support/site.js';

const RULES = {
  '': 'site/index',
  'PUT,POST post/<id:\\d+>': 'post/update',
  'post/<id:\\d+>/<action:view|edit>': 'post/<action>',
  'old/<id>': { route: 'post/veiw', mode: 'parse' },
};

function controller(name: string, ...actions: string[]) {
  const methods = actions.map((action) => `action${action}() {}`).join('\n');
  return `import { Controller } from 'mullion';\nexport default class ${name}Controller extends Controller {\n${methods}\n}`;
}

async function run(urlManager: object, ...args: string[]) {
  const folder = makeSite({
    'mullion.config.js': `export default ${JSON.stringify({ urlManager })};`,
    'controllers/SiteController.js': controller('Site', 'Index', 'About'),
    'controllers/PostController.js': controller('Post', 'View', 'Edit', 'Update'),
  });
  const lines: string[] = [];
  for (const method of ['log', 'error'] as const)
    vi.spyOn(console, method).mockImplementation((text) => lines.push(text));
  onTestFinished(() => void vi.restoreAllMocks());
  const code = await main(['routes', folder, ...args], () => import('../../../src/index.js'));
  return { code, output: lines.join('\n') };
}

test('lists the rules with their actions, and then the other actions', async () => {
  expect(await run({ rules: RULES })).toEqual({
    code: 0,
    output: [
      '#  METHODS   PATTERN                            ROUTE          ACTION',
      '1  any       /                                  site/index     SiteController.actionIndex',
      '2  PUT,POST  /post/<id:\\d+>                     post/update    PostController.actionUpdate',
      '3  any       /post/<id:\\d+>/<action:view|edit>  post/<action>  PostController.actionView',
      '                                                               PostController.actionEdit',
      '4  any       /old/<id> (parse only)             post/veiw      (no such action)',
      '',
      'Actions with no rule:',
      '/site/about  SiteController.actionAbout',
    ].join('\n'),
  });
});

test.each([
  [{ rules: RULES, strict: true }, 'keeps out of reach:\nsite/about  SiteController.actionAbout'],
  [{ rules: RULES, pretty: false }, '/?r=site%2Fabout'],
  [{}, 'No URL rules are in use.'],
])('says how actions are reached under %j', async (urlManager, words) => {
  expect((await run(urlManager)).output).toContain(words);
});

test('--match shows the rule that wins', async () => {
  expect(await run({ rules: RULES }, '--match', '/post/7?a=1', '--method', 'put')).toEqual({
    code: 0,
    output: [
      'Request  PUT /post/7?a=1',
      'Rule     #2 PUT,POST /post/<id:\\d+>',
      'Route    post/update',
      'Params   {"a":"1","id":"7"}',
      'Action   PostController.actionUpdate',
    ].join('\n'),
  });
});

test.each([
  ['/site/about', 0, 'Rule     none\nRoute    site/about'],
  ['/post/7/edit/', 0, '301 to /post/7/edit'],
  ['/old/7', 1, '404: no action has this route. Did you mean "post/view"?'],
  ['/a%2Fb', 1, 'Result   404'],
  ['/%E9', 1, 'Result   400: '],
])('--match %s exits with %i', async (url, code, words) => {
  const result = await run({ rules: RULES, normalize: true }, '--match', url);
  expect(result).toEqual({ code, output: expect.stringContaining(words) });
});

test('names a faulty rule, and a --method without --match', async () => {
  expect(await run({ rules: { 'a/<b': 'c' } })).toEqual({ code: 1, output: expect.stringContaining('rule "a/<b"') });
  expect(await run({}, '--method', 'PUT')).toEqual({ code: 2, output: expect.stringContaining('needs --match') });
});
