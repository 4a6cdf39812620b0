import { type Hole, type Html, withHole } from '../html/html.js';
import { errors } from './errors.js';
import type { Place } from './place.js';

/** The values that differ on every request. */
export type TokenName = 'nonce' | 'csrf';

/** Stands for one of a request's tokens, so that markup which is kept for another request never holds this one's. */
export class TokenHole implements Hole {
  readonly solid = true;

  constructor(
    readonly name: TokenName,
    private readonly place: Place,
  ) {}

  fill(): string {
    const { keeping } = this.place.ledger;
    if (keeping === undefined) return this.place.render.tokens[this.name] ?? '';
    if (keeping.probe === undefined)
      throw errors.MULLION_HOLE_IN_CACHE(`The ${this.name === 'csrf' ? 'CSRF token' : this.name}`);
    return `${keeping.probe}${this.name}${keeping.probe}`;
  }
}

export function token(name: TokenName, place: Place): Html | undefined {
  return place.render.tokens[name] === undefined ? undefined : withHole(new TokenHole(name, place));
}
