import { Tokenizer } from 'htmlparser2';
import { expect, test } from 'vitest';
import { nextMode, type TokenizerMode } from '../../../src/html/context/tokenizer.js';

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

/** For each state of the tokenizer, markup that leads to it. */
const PRIMERS = {
  text: '',
  tagOpen: '<',
  endTagOpen: '</',
  tagName: '<a',
  beforeAttribute: '<a ',
  selfClosing: '<a /',
  attributeName: '<a b',
  afterAttributeName: '<a b ',
  beforeValue: '<a b=',
  doubleQuoted: '<a b="',
  singleQuoted: "<a b='",
  unquoted: '<a b=c',
  declarationOpen: '<!',
  commentOpen: '<!-',
  comment: '<!--',
  declaration: '<?',
};

/** States that browsers do not tell from those above. An end tag, for one, has attributes like any other. */
const ALIASES: Record<string, TokenizerMode> = { '</a': 'tagName', '<![': 'declaration', '<!d': 'declaration' };

// In foreign content, the tokenizer takes no element for raw text.
const callbacks: any = new Proxy({}, { get: (_, name) => () => name === 'isInForeignContext' });

function stateAfter(markup: string) {
  const tokenizer = new Tokenizer({ decodeEntities: false }, callbacks);
  tokenizer.write(markup);
  // Private, but the callbacks cannot tell `href=` from `href="`.
  return (tokenizer as any).state;
}

const modeOfState = new Map([
  ...Object.entries(PRIMERS).map(([mode, primer]) => [stateAfter(primer), mode] as const),
  ...Object.entries(ALIASES).map(([primer, mode]) => [stateAfter(primer), mode] as const),
]);

test.each(Object.entries(PRIMERS))('every character leads from %s to where it does in htmlparser2', (mode, primer) => {
  for (let code = 0; code <= 128; code++) {
    const character = String.fromCharCode(code);
    const theirs = modeOfState.get(stateAfter(primer + character));
    // To a browser, "/ >" does not close an element.
    const expected = theirs === 'selfClosing' && character !== '/' ? 'beforeAttribute' : theirs;
    expect(nextMode(mode as TokenizerMode, character), JSON.stringify(character)).toBe(expected);
  }
});
