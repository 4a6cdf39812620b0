import { createMatcher, type Matcher } from '../regex/matcher.js';
import { shapesOf } from '../regex/shapes.js';
import { parseRegex } from '../regex/syntax.js';
import { isParam, type Param, sourceOf, type Token } from './pattern.js';

/** A host or a route with parameters in it. Unlike a path, it is never encoded and has no optional parts. */
export class NameTemplate {
  readonly params: Param[];
  readonly shapes: string[];
  readonly #tokens: Token[];
  readonly #matcher: Matcher;

  constructor(tokens: Token[], caseSensitive: boolean) {
    this.#tokens = tokens;
    this.params = tokens.filter(isParam);
    const regex = parseRegex(sourceOf(tokens));
    this.#matcher = createMatcher(regex, caseSensitive);
    this.shapes = shapesOf(regex);
  }

  /** The value of each parameter, in order. */
  read(name: string): (string | undefined)[] | undefined {
    return this.#matcher.exec(name)?.slice(1);
  }

  write(valueOf: (param: Param) => string): string {
    let name = '';
    for (const token of this.#tokens) name += isParam(token) ? valueOf(token) : token.text;
    return name;
  }
}
