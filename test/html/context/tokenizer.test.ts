import { expect, test } from 'vitest';
import { nextMode, type TokenizerMode } from '../../../src/html/context/tokenizer.js';

// These guard the use of htmlparser2's private `state`, which an upgrade could rename or rearrange.

const modeAfter = (markup: string) => [...markup].reduce(nextMode, 'text' as TokenizerMode);

const MODES = Object.entries({
  text: ['a', '< ', '<1', '</>', '<a b="c">', '<script>', '<!>', '<?a>', '<!doctype a>'],
  tagOpen: ['<', '<<'],
  endTagOpen: ['</'],
  tagName: ['<a', '<scr', '</a', '<aé', '<a"'],
  beforeAttribute: ['<a ', '<a b="c"', '<a b=c\n', '<a / ', '</a '],
  selfClosing: ['<a/', '<a b/'],
  attributeName: ['<a b', '<a =', '<a/b', '<a b="c"d'],
  afterAttributeName: ['<a b\t'],
  beforeValue: ['<a b=', '<a b = '],
  doubleQuoted: ['<a b="', `<a b="'>`, '</a b=">'],
  singleQuoted: ["<a b='"],
  unquoted: ['<a b=c', '<a b=c"/'],
  declarationOpen: ['<!'],
  commentOpen: ['<!-'],
  comment: ['<!--'],
  declaration: ['<?', '<!DOCTYPE ', '<![CDATA[', '</ ', '<!-a'],
}) as [TokenizerMode, string[]][];

test.each(MODES)('reaches %s', (mode, markups) => {
  expect(markups.map(modeAfter)).toEqual(markups.map(() => mode));
});

test.each(MODES)('every character leads from %s to a known mode', (mode) => {
  const known = MODES.map(([name]) => name);
  for (let code = 0; code <= 128; code++) expect(known).toContain(nextMode(mode, String.fromCharCode(code)));
});
