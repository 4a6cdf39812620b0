// The states of HTML's tokenizer that tell where a character stands. A library's tokenizer cannot be copied where a
// template branches, so this takes one step at a time. A test compares every step with htmlparser2's.
// Raw text is left to raw-text.ts, and the end of a comment to comment.ts.

export type TokenizerMode =
  | 'text'
  | 'tagOpen'
  | 'endTagOpen'
  | 'tagName'
  | 'beforeAttribute'
  | 'selfClosing'
  | 'attributeName'
  | 'afterAttributeName'
  | 'beforeValue'
  | 'doubleQuoted'
  | 'singleQuoted'
  | 'unquoted'
  | 'declarationOpen'
  | 'commentOpen'
  | 'comment'
  | 'declaration';

/** Where a mode leads: by the character itself, else by its kind, else `other`. */
type Steps = { other: TokenizerMode } & Partial<Record<string, TokenizerMode>>;

const BETWEEN_ATTRIBUTES: Steps = { '>': 'text', '/': 'selfClosing', space: 'beforeAttribute', other: 'attributeName' };
const AFTER_NAME: Steps = { ...BETWEEN_ATTRIBUTES, '=': 'beforeValue', space: 'afterAttributeName' };

const STEPS: Record<TokenizerMode, Steps> = {
  text: { '<': 'tagOpen', other: 'text' },
  tagOpen: {
    '!': 'declarationOpen',
    '/': 'endTagOpen',
    '<': 'tagOpen',
    '?': 'declaration',
    letter: 'tagName',
    other: 'text',
  },
  // An end tag has attributes like any other.
  endTagOpen: { '>': 'text', letter: 'tagName', other: 'declaration' },
  tagName: { ...BETWEEN_ATTRIBUTES, other: 'tagName' },
  beforeAttribute: BETWEEN_ATTRIBUTES,
  selfClosing: BETWEEN_ATTRIBUTES,
  attributeName: AFTER_NAME,
  afterAttributeName: AFTER_NAME,
  beforeValue: { '>': 'text', '"': 'doubleQuoted', "'": 'singleQuoted', space: 'beforeValue', other: 'unquoted' },
  doubleQuoted: { '"': 'beforeAttribute', other: 'doubleQuoted' },
  singleQuoted: { "'": 'beforeAttribute', other: 'singleQuoted' },
  unquoted: { '>': 'text', space: 'beforeAttribute', other: 'unquoted' },
  declarationOpen: { '>': 'text', '-': 'commentOpen', other: 'declaration' },
  commentOpen: { '>': 'text', '-': 'comment', other: 'declaration' },
  comment: { '>': 'text', other: 'comment' },
  declaration: { '>': 'text', other: 'declaration' },
};

const known: Partial<Record<TokenizerMode, TokenizerMode[]>> = {};

/** The mode that a character leads to. */
export function nextMode(mode: TokenizerMode, character: string): TokenizerMode {
  // All that is not ASCII is alike.
  const code = Math.min(character.charCodeAt(0), 128);
  return ((known[mode] ??= [])[code] ??= step(STEPS[mode], String.fromCharCode(code)));
}

function step(steps: Steps, character: string): TokenizerMode {
  const kind = /[a-z]/i.test(character) ? 'letter' : /[\t\n\f\r ]/.test(character) ? 'space' : 'other';
  return steps[character] ?? steps[kind] ?? steps.other;
}
