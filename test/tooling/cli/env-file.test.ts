import { describe, expect, it, vi } from 'vitest';
import { environmentOf } from '../../../src/tooling/cli/env-file.js';
import { surveyConfig } from '../../../src/tooling/cli/open-site.js';
import { controllerFile } from '../../support/app.js';
import { run } from '../../support/cli.js';
import { makeSite, writeFiles } from '../../support/site.js';

function read(content: string | Buffer, name = '.env') {
  const root = makeSite({ [name]: content });
  const warnings: string[] = [];
  surveyConfig(root).finish((message) => warnings.push(message));
  const { X_A: a, X_B: b } = environmentOf(root);
  return { a, b, warnings };
}

it.each([
  ['X_A=1', '1'],
  ['  export X_A = one two  ', 'one two'],
  ['X_A=', ''],
  ['X_A= # nothing', ''],
  ['X_A=#fff', '#fff'],
  ['X_A=a#b=$c # note', 'a#b=$c'],
  ['X_A="a # \\"b\\"\\n\\d" # note', 'a # "b"\n\\d'],
  ["X_A='one\n\\ntwo'", 'one\n\\ntwo'],
  ["# it's a note\n\nX_A=it's", "it's"],
])('reads %j', (line, a) => {
  for (const text of [`${line}\nX_B=2`, `\uFEFF${line}\nX_B=2\n`.replaceAll('\n', '\r\n')]) {
    expect(read(text)).toEqual({ a, b: '2', warnings: [] });
  }
});

it.each(['X_A secret', 'X_A: secret', 'X_A="secret', 'X_A="secret" more', 'X_A=“secret”', '=secret'])(
  'names the line of %j, and never its value',
  (line) => {
    const { warnings, ...values } = read(`C='\n'\n${line}\nX_B=2`);
    expect(values).toEqual({ a: undefined, b: '2' });
    expect(warnings).toEqual([expect.stringMatching(/^\.env has an entry at line 3(?!.*secret)/)]);
  },
);

it('names a repeated variable, a wrong encoding and a wrong name, and passes over a folder', () => {
  expect(read('X_A=1\nX_A=2')).toMatchObject({ a: '2', warnings: [expect.stringContaining('repeats the key')] });
  expect(read(Buffer.from('X_A=é', 'latin1')).warnings).toEqual([expect.stringContaining('Save it as UTF-8')]);
  expect(read('X_A=1', '.env.txt').warnings).toEqual([expect.stringContaining('Rename it to ".env"')]);
  expect(read('', '.env/pyvenv.cfg').warnings).toEqual([]);
});

describe('the command', { timeout: 60_000 }, () => {
  const files = {
    '.env': 'X_A=file\nX_B=file\nPORT=none\n',
    'mullion.config.ts': "if (!process.env.X_A) throw new Error('No X_A');\nexport default {};",
    'controllers/SiteController.ts': controllerFile(
      'actionIndex() { return `${process.env.X_A} ${process.env.X_B}`; }',
    ),
  };

  it('gives the file to the configuration, under the real environment, and reads it again in dev', async () => {
    const root = makeSite(files);
    const dev = run(['dev', root], { X_B: 'real' });
    const address = await dev.address();
    const page = async () => (await fetch(address)).text();
    expect(await page()).toBe('file real');
    writeFiles(root, { '.env': 'X_A=edited\n' });
    await vi.waitUntil(async () => (await page()) === 'edited real', { timeout: 30_000, interval: 200 });
    dev.child.kill('SIGTERM');
    await dev.ended;
  });

  it('takes the port from it', async () => {
    const { err } = await run(['start', makeSite(files)], { PORT: undefined }).ended;
    expect(err).toContain('but is "none"');
  });

  it('check reads it too, and shows no line of it', async () => {
    const { out } = await run(['check', makeSite({ ...files, '.env': 'X_A=1\nhunter2' })]).ended;
    expect(out).toMatch(/^\.env:2:1 {2}error MULLION_BAD_ENV_FILE[^]*1 error and 0 warnings\.\n$/);
    expect(out).not.toContain('hunter2');
  });
});
