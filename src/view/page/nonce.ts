import { Attributes } from '../../html/attributes.js';
import { BuiltString } from '../../html/built-string.js';
import { type Hole, type Html, WholePage, withHole } from '../../html/html.js';
import { EMPTY } from '../../html/output.js';
import type { Tokens } from '../rendering/page-state.js';

/** The nonce attribute of a script or style that a template's own text opens. Markup that became a value has none. */
export class NonceAttribute implements Hole {
  readonly onlyInPage = true;

  constructor(private readonly nonce: string) {}

  fill(): string {
    return ` nonce="${this.nonce}"`;
  }
}

export function nonceAttribute({ nonce }: Tokens): Html {
  return nonce === undefined ? EMPTY : withHole(new NonceAttribute(nonce));
}

/** Keeps the nonces of a complete page, also if a site turns it into a string before it is sent. */
export function keepingNonces(page: Html, { nonce }: Tokens): Html {
  return nonce === undefined ? page : new WholePage(page);
}

/** Whether attributes from a value may choose a script's origin, or hold a nonce: a browser heeds neither of two. */
export function rulesOutNonce(value: unknown): boolean {
  const names = value instanceof Attributes ? value.names : [value instanceof BuiltString ? value.text : value];
  return names.some((name) =>
    typeof name === 'string' ? /(?:^|[\s:])(?:src|href|nonce)(?![\w-])/i.test(name) : Object(name) === name,
  );
}
