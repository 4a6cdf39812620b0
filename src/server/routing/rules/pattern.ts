import { encodePath } from '../percent-encoding.js';
import { canMatchSlash, embeddable, escapeRegex, parseRegex } from '../regex/syntax.js';

export interface Literal {
  text: string;
  encoded: string;
}

export interface Param {
  name: string;
  /** Its regular expression, ready to embed. */
  source: string;
  allowsSlash: boolean;
}

export type Token = Literal | Param;

/** A pattern, taken apart. */
export interface Pattern {
  /** Empty unless a host rule names one. */
  scheme: string;
  /** Empty unless it is a host rule. */
  host: Token[];
  segments: Token[][];
  /** Whether it ends with `/*`. */
  takesPairs: boolean;
}

/** `<name>` or `<name:regex>`. A `>` that is escaped, in a class, or part of `(?<name>` does not close it. */
const PARAM = /<([^:<>]*)(?::((?:\\.|\[(?:\\.|[^\\\]])*\]|\(\?<\w+>|[^\\[>])*))?>/gs;

export function isParam(token: Token | undefined): token is Param {
  return token !== undefined && 'name' in token;
}

/** Throws a SyntaxError whose message continues "The URL rule …". */
export function parsePattern(pattern: string): Pattern {
  const origin = /^(?:(https?):)?\/\//i.exec(pattern);
  const segments: Token[][] = [[]];
  for (const piece of splitParams(pattern.slice(origin?.[0].length ?? 0))) {
    if (typeof piece !== 'string') {
      segments.at(-1)!.push(readParam(piece.name, piece.regex));
      continue;
    }
    piece.split('/').forEach((text, index) => {
      if (index > 0) segments.push([]);
      if (text !== '') segments.at(-1)!.push(readLiteral(origin && segments.length === 1 ? text.toLowerCase() : text));
    });
  }
  const host = origin ? segments.shift()! : [];
  if (origin && host.length === 0) throw new SyntaxError('has no host after "//".');
  while (segments[0]?.length === 0) segments.shift();
  while (segments.at(-1)?.length === 0) segments.pop();
  const takesPairs = fixedText(segments.at(-1)) === '*';
  if (takesPairs) segments.pop();
  for (const segment of segments) checkSegment(segment);
  return { scheme: origin?.[1]?.toLowerCase() ?? '', host, segments, takesPairs };
}

/** A pattern or a route as its fixed texts and its `<name:regex>` parts. */
export function splitParams(text: string): (string | { name: string; regex: string | undefined })[] {
  const pieces = [];
  let end = 0;
  for (const match of text.matchAll(PARAM)) {
    pieces.push(text.slice(end, match.index), { name: match[1]!, regex: match[2] });
    end = match.index + match[0].length;
  }
  pieces.push(text.slice(end));
  if (pieces.some((piece) => typeof piece === 'string' && /[<>]/.test(piece))) {
    throw new SyntaxError('has an unmatched "<", ">" or "[". Write a parameter as <name> or <name:regex>.');
  }
  return pieces;
}

function readParam(name: string, regex = '[^/]+'): Param {
  if (!/^[\w.-]+$/.test(name) || name === '__proto__') {
    throw new SyntaxError(`cannot name a parameter "${name}". Use letters, digits, "_", "." and "-".`);
  }
  if (regex === '') throw new SyntaxError(`has nothing after the colon in <${name}:>. Write <${name}> for any text.`);
  try {
    const source = embeddable(regex);
    return { name, source, allowsSlash: canMatchSlash(parseRegex(source)) };
  } catch (cause) {
    throw new SyntaxError(`has a faulty expression for <${name}>: ${(cause as Error).message}.`, { cause });
  }
}

function readLiteral(text: string): Literal {
  if (text.includes('?')) throw new SyntaxError('holds a "?", but a pattern matches only the path, not the query.');
  if (/%[\da-f]{2}/i.test(text)) throw new SyntaxError('holds percent-encoding. Write the character itself.');
  if (/[\p{Cc}\p{Cs}]/u.test(text)) throw new SyntaxError('holds a control character. Is a backslash not doubled?');
  return { text, encoded: encodePath(text) };
}

function checkSegment(segment: Token[]): void {
  const text = fixedText(segment);
  if (text === '*') throw new SyntaxError('has "/*" before its end. To match any text, write <name> or <name:.+>.');
  if (text === '' || text === '.' || text === '..') throw new SyntaxError(`has the segment "/${text}/". Remove it.`);
}

function fixedText(segment: Token[] | undefined): string | undefined {
  return segment?.every((token): token is Literal => !isParam(token)) ? (segment[0]?.text ?? '') : undefined;
}

/** The regular expression of some tokens, with a capture for each parameter. */
export function sourceOf(tokens: Token[], isOptional: (param: Param) => boolean = () => false): string {
  const sources = tokens.map((token) =>
    isParam(token) ? `(${token.source})${isOptional(token) ? '?' : ''}` : escapeRegex(token.text),
  );
  return sources.join('');
}
