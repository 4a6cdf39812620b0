import path from 'node:path';
import ejs from 'ejs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { writeFiles } from '../../support/site.js';
import { siteViews } from '../../support/views.js';
import { inOurEntities } from './beside-ejs.js';

const oneOf = fc.constantFrom;
const joined = (...parts: (fc.Arbitrary<string> | string)[]) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));

const TEXT = oneOf(
  ...[
    'a',
    'é😀',
    ' ',
    '  ',
    '\t',
    '\n',
    '\n\n',
    '\r\n',
    '\r',
    ' \n ',
    '\\',
    '"',
    "'",
    '`${x}`',
    '$&',
    '<b>',
    '</b>',
    '-',
    '_',
  ],
  ...['50% ', '<%% x %>', '<%%= x -%>', ' %%>', ' %>', ' -%>', ' _%>', '<i title="<%= text %>">'],
);
const VALUE = oneOf(
  ...['text', 'zero', 'no', 'nothing', 'locals.unset', 'list', 'list.length', 'typeof absent', '"-" + zero', 'count'],
  ...[
    'no ? text : ""',
    'String(text).split("").reverse().join("//")',
    '`${zero}\n`',
    '[nothing, [no]]',
    '++count',
    'locals.count',
  ],
);
const CODE = oneOf(
  '',
  'count += 2',
  'var text = "var"',
  'fresh = count',
  'locals.unset = zero',
  '/* note */',
  '[1].pop()',
);
const PAD = oneOf('', ' ', '\n', ' \r\n\t');
const END = oneOf('', ' ', ';', '; ', ' // note', ' /* note */ ', '\n');
const CLOSE = oneOf(' %>', '%>', '-%>', '_%>');
const code = (inside: fc.Arbitrary<string> | string) => joined(oneOf('<%', '<%_'), PAD, inside, ' ', CLOSE);

function templates(extra: fc.Arbitrary<string>) {
  return fc.letrec<{ template: string; piece: string }>((tie) => ({
    template: fc.array(tie('piece'), { maxLength: 8 }).map((pieces) => pieces.join('')),
    piece: fc.oneof(
      { maxDepth: 3 },
      { weight: 8, arbitrary: TEXT },
      { weight: 4, arbitrary: joined(oneOf('<%=', '<%-'), PAD, fc.oneof(VALUE, VALUE, extra), END, CLOSE) },
      code(joined(CODE, END)),
      joined('<%#', oneOf(' ', " it's\n a note ", ' // '), CLOSE),
      joined(code(oneOf('if (no) {', 'if (text) {')), tie('template'), code('} else {'), tie('template'), code('}')),
      joined(code('list.forEach(function (zero) {'), tie('template'), code('})')),
      joined(code('for (key in list) {'), '<%= key %>', tie('template'), code('}')),
    ),
  })).template;
}

const INCLUDE = oneOf(
  'include("parts/one")',
  'include("./parts/one.ejs", { text: zero })',
  'include("parts/one").length > 0',
);
const data = () => ({ text: `<a href='x'>&`, zero: 0, no: false, nothing: null, list: [1, '<'], count: 1 });

it('renders random templates as EJS does', async () => {
  const { root, text } = await siteViews({}, { debug: true, onWarning() {} });
  const property = fc.asyncProperty(
    oneOf('', '\uFEFF'),
    templates(INCLUDE),
    templates(VALUE),
    async (mark, page, part) => {
      writeFiles(root, { 'views/page.ejs': mark + page, 'views/parts/one.ejs': mark + part });
      const theirs = await ejs.renderFile(path.join(root, 'views/page.ejs'), data());
      for (const leaked of ['fresh', 'key']) Reflect.deleteProperty(globalThis, leaked);
      expect(await text('page', data())).toBe(inOurEntities(theirs));
    },
  );
  await fc.assert(property, { seed: 20, numRuns: 250 });
});
