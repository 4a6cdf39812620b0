import { encode, INNER_SLASH } from '../percent-encoding.js';
import { createMatcher, type Matcher } from '../regex/matcher.js';
import { shapesOf } from '../regex/shapes.js';
import { parseRegex } from '../regex/syntax.js';
import { isParam, type Param, type Pattern, sourceOf, type Token } from './pattern.js';

/** A text for each parameter, in order, or `undefined` for one that is left out. Any `/*` pairs come last. */
export type Values = readonly (string | undefined)[];

/** A path without its suffix, as rules match it and as a URL spells it. */
export interface WrittenPath {
  text: string;
  encoded: string;
  /** What reading `text` should give. */
  values: Values;
}

/** The path of a pattern: it reads values from a path, and writes them into one. */
export class PathTemplate {
  readonly params: Param[];
  readonly shapes: string[];
  readonly #segments: Token[][];
  readonly #matcher: Matcher;

  constructor({ segments, takesPairs }: Pattern, isOptional: (param: Param) => boolean, caseSensitive: boolean) {
    this.#segments = segments;
    this.params = segments.flat().filter(isParam);
    // An optional parameter that fills its segment takes the slash with it.
    const optional = segments.map(([first, second]) => isParam(first) && !second && isOptional(first));
    const sources = segments.map((tokens, index) =>
      optional[index] ? `(?:/${sourceOf(tokens)})?` : `/${sourceOf(tokens, isOptional)}`,
    );
    // With nothing fixed in it the pattern would swallow other pages, so its first parameter goes only with the rest.
    const allOptional = segments.length > 0 && optional.every(Boolean);
    const source = allOptional ? `(?:/${sourceOf(segments[0]!)}${sources.slice(1).join('')})?` : sources.join('');
    const regex = parseRegex(takesPairs ? `${source}(?:/([^]+))?` : source);
    this.#matcher = createMatcher(regex, caseSensitive);
    this.shapes = shapesOf(regex);
  }

  read(path: string): Values | undefined {
    return (this.#matcher.exec(path) ?? (path === '' ? this.#matcher.exec('/') : null))?.slice(1);
  }

  /** `keepsSlashes` says, by a parameter's index, whether the slashes in its value stay unencoded. */
  write(given: Values, pairs: string[], keepsSlashes: (index: number) => boolean): WrittenPath {
    const values: (string | undefined)[] = [];
    let text = '';
    let encoded = '';
    for (const tokens of this.#segments) {
      if (tokens.length > 1 || !isParam(tokens[0]) || given[values.length] !== undefined) {
        text += '/';
        encoded += '/';
      }
      for (const token of tokens) {
        const value = isParam(token) ? given[values.length] : undefined;
        const piece = isParam(token) ? spell(value ?? '', keepsSlashes(values.length)) : token;
        if (isParam(token)) values.push(value === undefined ? undefined : piece.text);
        text += piece.text;
        encoded += piece.encoded;
      }
    }
    if (pairs.length > 0) {
      const pieces = pairs.map((value) => spell(value, false));
      const rest = pieces.map((piece) => piece.text).join('/');
      values.push(rest);
      text += `/${rest}`;
      encoded += `/${pieces.map((piece) => piece.encoded).join('/')}`;
    }
    return { text, encoded, values };
  }

  readsBack({ text, values }: WrittenPath): boolean {
    return this.read(text)?.every((value, index) => (value ?? '') === (values[index] ?? '')) ?? false;
  }
}

function spell(value: string, keepSlashes: boolean): { text: string; encoded: string } {
  const encoded = encode(value);
  if (encoded === value) return { text: value, encoded };
  return keepSlashes
    ? { text: value.toWellFormed(), encoded: encoded.replaceAll('%2F', '/') }
    : { text: value.toWellFormed().replaceAll('/', INNER_SLASH), encoded };
}
