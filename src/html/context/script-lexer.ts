import { words } from '../elements.js';

/** A position in JavaScript or JSON. */
export interface ScriptState {
  kind: 'script';
  /**
   * `url` is the code of a `javascript:` URL, and `request` that of one that htmx runs. `trigger` is code among htmx's
   * triggers. `object` is an attribute of JSON in which nothing has been written yet.
   */
  dialect: 'js' | 'json' | 'object' | 'url' | 'request' | 'trigger';
  /** In a trigger's filter, how many square brackets are open. */
  filterDepth?: number;
  mode: 'code' | '"' | "'" | '`' | 'regex' | 'regexClass' | 'lineComment' | 'blockComment' | 'tooDeep';
  /** The last token, which tells a division from a regular expression. `header` is `if` and its like. */
  last: 'operator' | 'operand' | 'dot' | 'header';
  /** Open brackets, from the outermost `${` ($) or header (h) on. Others do not matter, so they need not balance. */
  brackets: string;
  lineStart: boolean;
  /** The start of a token that the next text may continue. */
  pending: string;
}

const HEADERS = words('if for while with');
const OPERATORS = words(
  'await case delete do else in instanceof new of return throw typeof void yield default extends',
);
const KEYWORDS = [...HEADERS, ...OPERATORS];
const DEEPEST = 64;
/** Stands for any word that cannot become a keyword. */
const ANY_NAME = '_';

const LINE_BREAK = /[\n\r\u2028\u2029]/;
const CODE_TOKEN = /(\s+)|([\p{ID_Continue}$\\]+|#(?!!)\p{ID_Continue}*)|<!--|-->|#!|\/[/*]|\+\+|--|\.\.\.|[^]/uy;
const UNFINISHED_SIGN = /(?:<!?|<!-|--?|[/+#]|\.\.?)$/y;

/** In each other mode, what is not just more of the same. A token at the very end may be half of one. */
const SIGNIFICANT = {
  '"': /\\(?:\r\n|[^])?|["\n\r]/g,
  "'": /\\(?:\r\n|[^])?|['\n\r]/g,
  '`': /\\[^]?|`|\$(?:\{|$)/g,
  regex: /\\[^]?|[/[\n\r]/g,
  regexClass: /\\[^]?|[\]\n\r]/g,
  lineComment: /[\n\r\u2028\u2029]/g,
  blockComment: /\*(?:\/|$)|[\n\r\u2028\u2029]/g,
};

export function startScript(dialect: ScriptState['dialect']): ScriptState {
  return { kind: 'script', dialect, mode: 'code', last: 'operator', brackets: '', lineStart: true, pending: '' };
}

/** Whether what comes next is a property's name, or more of a name. No expression can stand there. */
export function isInName({ dialect, pending }: ScriptState): boolean {
  return dialect !== 'json' && (pending === '.' || pending === ANY_NAME);
}

export function readScript(before: ScriptState, more: string): ScriptState {
  const text = before.pending + more;
  const state = { ...before, pending: '' };
  if (state.dialect === 'object' && text.trim() !== '') state.dialect = 'json';
  let index = 0;
  while (index < text.length && state.mode !== 'tooDeep') {
    if (state.mode === 'code') index = readCode(state, text, index);
    else {
      const pattern = SIGNIFICANT[state.mode];
      pattern.lastIndex = index;
      const token = pattern.exec(text)?.[0];
      if (token === undefined) break;
      index = pattern.lastIndex;
      readInLiteral(state, token);
    }
  }
  return state;
}

function readInLiteral(state: ScriptState, token: string): void {
  if (token === '\\' || token === '$' || token === '*') state.pending = token;
  else if (token.startsWith('\\')) return;
  else if (token === '[') state.mode = 'regexClass';
  else if (token === ']') state.mode = 'regex';
  else if (token === '${') {
    state.mode = 'code';
    state.last = 'operator';
    open(state, '$');
  } else if (LINE_BREAK.test(token)) {
    // In a string or a regular expression this is a syntax error, so nothing runs whatever follows.
    state.lineStart = true;
    if (state.mode !== 'blockComment') state.mode = 'code';
  } else {
    if (token !== '*/') state.last = 'operand';
    state.mode = 'code';
  }
}

function readCode(state: ScriptState, text: string, index: number): number {
  UNFINISHED_SIGN.lastIndex = CODE_TOKEN.lastIndex = index;
  if (UNFINISHED_SIGN.test(text)) {
    state.pending = text.slice(index);
    return text.length;
  }
  const [token = '', space, word] = CODE_TOKEN.exec(text) ?? [];
  const end = index + token.length;
  if (space !== undefined) state.lineStart ||= LINE_BREAK.test(space);
  else if (word !== undefined && end === text.length) {
    state.pending = KEYWORDS.some((keyword) => keyword.startsWith(word)) ? word : ANY_NAME;
  } else if (token === '/*') state.mode = 'blockComment';
  else if (['//', '<!--', '#!'].includes(token) || (token === '-->' && state.lineStart)) state.mode = 'lineComment';
  else {
    state.last = word === undefined ? readSign(state, token) : classify(word, state.last);
    state.lineStart = false;
  }
  return end;
}

function classify(word: string, last: ScriptState['last']): ScriptState['last'] {
  if (last === 'dot') return 'operand';
  if (HEADERS.has(word) || (word === 'await' && last === 'header')) return 'header';
  return OPERATORS.has(word) ? 'operator' : 'operand';
}

function readSign(state: ScriptState, sign: string): ScriptState['last'] {
  switch (sign) {
    case '"':
    case "'":
    case '`':
      state.mode = sign;
      return 'operand';
    case '/':
      if (state.last === 'operator') state.mode = 'regex';
      return 'operator';
    case '(':
    case '{':
      if (sign === '(' && state.last === 'header') open(state, 'h');
      else if (state.brackets !== '') open(state, sign);
      return 'operator';
    case ')':
      return close(state) === 'h' ? 'operator' : 'operand';
    case '}': {
      const opener = close(state);
      if (opener === '$') state.mode = '`';
      // Blocks are followed by regular expressions far more often than objects and functions are divided.
      return 'operator';
    }
    case ']':
      return 'operand';
    case '.':
      return 'dot';
    case '++':
    case '--':
      return state.lineStart ? 'operator' : state.last;
    default:
      return 'operator';
  }
}

function open(state: ScriptState, bracket: string): void {
  state.brackets += bracket;
  if (state.brackets.length > DEEPEST) state.mode = 'tooDeep';
}

function close(state: ScriptState): string {
  const opener = state.brackets.slice(-1);
  state.brackets = state.brackets.slice(0, -1);
  return opener;
}
