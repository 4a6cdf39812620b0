import { Tokenizer } from 'htmlparser2';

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

export type TokenizerMode = keyof typeof PRIMERS;

/** States that browsers do not tell from those above. An end tag, for one, has attributes like any other. */
const ALIASES: Record<string, TokenizerMode> = { '</a': 'tagName', '<![': 'declaration', '<!d': 'declaration' };

function ignore(): void {}

// Raw text is left to raw-text.ts, since the tokenizer does not know how "<!--" changes where a script ends.
const callbacks = new Proxy({}, { get: (_, name) => (name === 'isInForeignContext' ? () => true : ignore) });

function stateAfter(markup: string): unknown {
  const tokenizer = new Tokenizer({ decodeEntities: false }, callbacks as ConstructorParameters<typeof Tokenizer>[1]);
  tokenizer.write(markup);
  // Private, but the callbacks cannot tell `href=` from `href="`.
  return (tokenizer as unknown as { state: unknown }).state;
}

const modes = new Map<unknown, TokenizerMode>();
for (const [mode, primer] of Object.entries(PRIMERS)) modes.set(stateAfter(primer), mode as TokenizerMode);
for (const [primer, mode] of Object.entries(ALIASES)) modes.set(stateAfter(primer), mode);

const transitions: Partial<Record<TokenizerMode, TokenizerMode[]>> = {};

/**
 * The mode that a character leads to. The tokenizer is asked one step at a time, as it cannot be copied where a
 * template branches.
 */
export function nextMode(mode: TokenizerMode, character: string): TokenizerMode {
  // All that is not ASCII is alike.
  const code = Math.min(character.charCodeAt(0), 128);
  return ((transitions[mode] ??= [])[code] ??= ask(mode, String.fromCharCode(code)));
}

function ask(mode: TokenizerMode, character: string): TokenizerMode {
  const next = modes.get(stateAfter(PRIMERS[mode] + character));
  if (next === undefined) throw new Error(`htmlparser2 has an unknown state after ${PRIMERS[mode]}${character}`);
  // To a browser, "/ >" does not close an element.
  return next === 'selfClosing' && character !== '/' ? 'beforeAttribute' : next;
}
