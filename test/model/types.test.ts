import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { makeSite } from '../support/site.js';

const source = (name: string) => JSON.stringify(fileURLToPath(new URL(`../../src/model/${name}.js`, import.meta.url)));
const zod = JSON.stringify(fileURLToPath(new URL('../../node_modules/zod/index.js', import.meta.url)));

const RIGHT = [
  `[['email', '!token'], 'required', { on: 'signup', when: (form) => form.age > 1 }]`,
  `['email', 'string', { min: 1, tooShort: 'No.' }]`,
  `['email', 'compare', { compareAttribute: 'token' }]`,
  `['email', 'each', { rule: ['integer', { min: 1 }] }]`,
  `['email', 'filter', { filter: (text) => text.trim() }]`,
  `['email', 'unique', { lookup: async (email) => email.length > 1 }]`,
  `['email', 'check', { anything: 1 }]`,
  `['email', (attribute, params, subject) => subject.model.age > 1 || attribute]`,
  `['email', z.string()]`,
  `['email', Own, { of: 2 }]`,
];
const WRONG = [
  `['emial', 'required']`,
  `[['email', '!tokn'], 'required']`,
  `['errors', 'required']`,
  `['email', 'requierd']`,
  `['email', 'email', { alowName: true }]`,
  `['email', 'string', { min: '1' }]`,
  `['email', 'match', { pattern: '^a' }]`,
  `['email', 'compare', { compareAttribute: 'tokn' }]`,
  `['email', 'each', { rule: ['intger'] }]`,
];

function typeErrors(code: string) {
  const file = path.join(makeSite({ 'forms.mts': code }), 'forms.mts');
  const program = ts.createProgram([file], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: [],
    skipLibCheck: true,
  });
  return program.getSemanticDiagnostics(program.getSourceFile(file));
}

test('a misspelt attribute, validator or option is a type error', () => {
  const classes = [...RIGHT, ...WRONG].map(
    (rule, index) =>
      `class Form${index} extends Base { more = 1; rules(): Rules<this> { return [...super.rules(), ${rule}]; } }`,
  );
  const lines = [
    `import { Model } from ${source('model')}; import type { Rules } from ${source('rule-types')};`,
    `import { Validator } from ${source('validator')}; import { z } from ${zod};`,
    `class Own extends Validator { of = 1; validate() { return true; } }`,
    `class Base extends Model { email = ''; token = ''; age = 0; check() {} rules(): Rules<this> { return [['age', 'safe']]; } beforeValidate() { return true; } }`,
    `class Shown extends Model { fields() { return ['age', { next: (form: Shown) => form.age + 1 }]; } age = 1; }`,
    `class Hidden extends Base { fields() { return this.attributeNames().filter((name) => name !== 'token'); } }`,
    ...classes,
    `const models: Model[] = [new Form0(), new Shown()]; const parent: Base = new Form0(); Model.loadMultiple([new Form1()], {});`,
  ];
  const faulty = typeErrors(lines.join('\n')).map(
    ({ file, start }) => lines[file!.getLineAndCharacterOfPosition(start!).line],
  );
  expect([...new Set(faulty)]).toEqual(classes.slice(RIGHT.length));
});

test('rules and validators see what a site adds to Model', () => {
  const code = `import ${source('model')};
    import type { Subject } from ${source('subject')};
    import type { Validator } from ${source('validator')};
    declare module ${source('model')} { interface Model { tenant(): number } }
    const when: Validator['when'] = (model) => model.tenant() > 1;
    const check = (subject: Subject) => subject.model.tenant() + subject.model.missing;`;
  expect(typeErrors(code).map(({ messageText }) => messageText)).toEqual([
    "Property 'missing' does not exist on type 'Model'.",
  ]);
});
