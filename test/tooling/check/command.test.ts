import { createRequire } from 'node:module';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadTypeScript } from '../../../src/tooling/check/types/compiler.js';
import { main } from '../../../src/tooling/cli/main.js';
import { makeSite } from '../../support/site.js';

async function run(files: Record<string, string>, ...args: string[]) {
  const log = vi
    .spyOn(console, 'log')
    .mockImplementation(() => undefined)
    .mockClear();
  onTestFinished(() => log.mockRestore());
  const code = await main(['check', makeSite(files), ...args], () => import('../../../src/index.js'));
  return { code, output: log.mock.calls.join('\n') };
}

test('prints the place, the line and a suggestion, and exits with 1', async () => {
  expect(await run({ 'views/a.eta': `\n<% widget('Meun') %>` })).toEqual({
    code: 1,
    output: [
      'views/a.eta:2:11  error MULLION_UNKNOWN_WIDGET',
      'There is no widget "Meun". Did you mean "Menu"?',
      '',
      `  2 | <% widget('Meun') %>`,
      '    |           ^',
      '',
      'Checked 1 view: 1 error and 0 warnings.',
    ].join('\n'),
  });
});

test('prints JSON, and exits with 0 on warnings alone', async () => {
  const { code, output } = await run({ 'views/a.eta': '<div>' }, '--json');
  expect(code).toBe(0);
  expect(JSON.parse(output)).toMatchObject({
    version: 1,
    errors: 0,
    warnings: 1,
    findings: [{ severity: 'warning', code: 'MULLION_UNCLOSED_ELEMENT', file: 'views/a.eta', line: 1, column: 1 }],
  });
});

test('makes an error of what only inference finds with --strict, and of nothing else', async () => {
  const files = {
    'controllers/SiteController.ts': `import { Controller } from 'mullion';
      export default class extends Controller { actionIndex() { return this.render('a', { user: { name: '' } }); } }`,
    'views/site/a.eta': '<div><%= user.nmae %>',
  };
  expect((await run(files)).code).toBe(0);
  const { code, output } = await run(files, '--strict', '--json');
  expect(code).toBe(1);
  expect(JSON.parse(output)).toMatchObject({
    errors: 1,
    warnings: 1,
    findings: [{ severity: 'warning' }, { severity: 'error', code: 'MULLION_TYPE' }],
  });
});

test('names the package when TypeScript is missing, or has no compiler to call', () => {
  const from = (files: Record<string, string>) => () => loadTypeScript(createRequire(`${makeSite(files)}/`));
  expect(from({ 'node_modules/typescript/index.js': 'require("./gone")' })).toThrow(
    '"typescript", which is not installed',
  );
  expect(from({ 'node_modules/typescript/index.js': 'exports.version = "7.0.0"' })).toThrow(
    /cannot use version 7.0.0.*@typescript\/typescript6$/,
  );
  expect(
    from({ 'node_modules/typescript/index.js': 'exports.version = "5.4.5"; exports.createProgram = () => {}' }),
  ).toThrow(/cannot use version 5.4.5.*typescript@6$/);
});
