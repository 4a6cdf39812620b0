import type { AST, RegExpParser } from '@eslint-community/regexpp';
import { onFirstUse } from '../../../core/on-first-use.js';

export type Node = AST.Pattern | AST.Alternative | AST.Element;
/** A node that matches exactly one character. */
export type Atom = AST.Character | AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass;

const regexpp = onFirstUse<{ RegExpParser: typeof RegExpParser }>('@eslint-community/regexpp');
let parser: RegExpParser | undefined;

export function parseRegex(source: string): AST.Pattern {
  parser ??= new (regexpp().RegExpParser)({ ecmaVersion: 2023 });
  return parser.parsePattern(source, 0, source.length, { unicode: true });
}

export function isAtom(node: Node): node is Atom {
  return node.type.includes('Character');
}

export function isSlash(node: Node): boolean {
  return node.type === 'Character' && node.value === 0x2f;
}

export function canMatchSlash(node: Node): boolean {
  if (node.type === 'Character') return isSlash(node);
  if (isAtom(node)) return new RegExp(node.raw, 'u').test('/');
  if (node.type === 'Quantifier') return canMatchSlash(node.element);
  if (node.type === 'Alternative') return node.elements.some(canMatchSlash);
  return node.type !== 'Assertion' && node.type !== 'Backreference' && node.alternatives.some(canMatchSlash);
}

export function escapeRegex(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/**
 * A parameter's expression, made fit to stand inside a rule's: its groups capture nothing, and wherever it allows a
 * slash it allows an encoded one. Throws a SyntaxError for what cannot stand there.
 */
export function embeddable(source: string): string {
  // Unicode mode refuses needless escapes such as `\-`, which other dialects allow.
  const strict = source.replace(/\\(.)/gs, (escape, char: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(char) ? `\\x${char.charCodeAt(0).toString(16)}` : escape,
  );
  return print(parseRegex(strict));
}

function print(node: Node): string {
  switch (node.type) {
    case 'Pattern':
      return node.alternatives.map(print).join('|');
    case 'Alternative':
      return node.elements.map(print).join('');
    case 'Group':
    case 'CapturingGroup':
      return `(?:${node.alternatives.map(print).join('|')})`;
    case 'Quantifier':
      return print(node.element) + node.raw.slice(node.element.raw.length);
    case 'Backreference':
      throw new SyntaxError(`back-references such as ${node.raw} are not supported`);
    case 'Assertion':
      if (node.kind === 'word' || ((node.kind === 'start' || node.kind === 'end') && inLookaround(node)))
        return node.raw;
      if (!('alternatives' in node))
        throw new SyntaxError(`remove the ${node.raw}, since a value always matches whole`);
      return `${node.raw.slice(0, node.kind === 'lookahead' ? 3 : 4)}${node.alternatives.map(print).join('|')})`;
    case 'Character':
      return isSlash(node) ? '[/\\u{DFFF}]' : node.raw;
    case 'CharacterClass':
      // A range, so that a hyphen that follows it is still a plain hyphen.
      return !node.negate && canMatchSlash(node) ? `[\\u{DFFF}-\\u{DFFF}${node.raw.slice(1)}` : node.raw;
    default:
      return node.raw;
  }
}

function inLookaround({ parent }: AST.Node): boolean {
  return parent !== null && (parent.type === 'Assertion' || inLookaround(parent));
}
