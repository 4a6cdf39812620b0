import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../src/core/package.js';

// The project's own configuration and files, without the slow rules that need types.
const eslint = new ESLint({ cwd: PACKAGE_ROOT, overrideConfig: ts.configs.disableTypeChecked as any });

/** What a rule says if a file has this text. */
async function problems(rule: string, filePath: string, text: string) {
  const [result] = await eslint.lintText(text, { filePath });
  expect(result!.fatalErrorCount).toBe(0);
  return result!.messages.filter(({ ruleId, severity }) => ruleId === rule && severity === 2).map((m) => m.message);
}

const circles = (file: string, text: string) => problems('imports/no-circles', file, text);
const order = (file: string, text: string) => problems('imports/folder-order', file, text);

describe.each([
  `import { a } from 'FILE';`,
  `import type { A } from 'FILE';`,
  `import 'FILE';`,
  `export * from 'FILE';`,
  `export type { A } from 'FILE';`,
  `const load = () => import('FILE');`,
  `type A = import('FILE').A;`,
  `export {}; declare module 'FILE' {}`,
])('%s', (form) => {
  const importing = (file: string) => form.replace('FILE', file);

  it('may not close a circle', async () => {
    expect(await circles('src/model/state.ts', importing('./model.js'))).toEqual([
      'These files import each other in a circle: model/state.ts -> model/model.ts -> model/state.ts.',
    ]);
    expect(await circles('src/model/model.ts', importing('./state.js'))).toEqual([]);
  });

  it('may not point up the folders, from any depth', async () => {
    expect(await order('src/model/a/b/c.ts', importing('./../../../server/http/request.js'))).toEqual([
      'src/model imports only from below, and src/server is not below it.',
    ]);
    expect(await order('src/model/a/b/c.ts', importing('../../../core/errors.js'))).toEqual([]);
    expect(await order('src/model/a/b/c.ts', importing('../server/of-its-own.js'))).toEqual([]);
  });
});

it('finds a circle that passes through type imports in other files', async () => {
  const [message] = await circles('src/model/forward-types.ts', `import type { Rules } from './rule-types.js';`);
  expect(message).toMatch(/: model\/forward-types.ts -> model\/rule-types.ts -> .+ -> model\/forward-types.ts/);
});

it.each(['../index.js', 'mullion', 'mullion/view'])('keeps a folder from importing the entry %s', async (entry) => {
  expect(await order('src/tooling/a.ts', `import '${entry}';`)).toEqual([expect.stringMatching(/^Entry files/)]);
});

it('refuses a folder that has no place in the order', async () => {
  expect(await order('src/extras/a.ts', '')).toEqual(['Add src/extras to the folders in eslint.config.js.']);
});
