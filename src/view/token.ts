import { type Hole, type Html, withHole } from '../html/html.js';
import type { Place } from './place.js';

/** The values that differ on every request. */
export type TokenName = 'nonce';

/** Stands for one of a request's tokens, so that markup which is kept for another request never holds this one's. */
export class TokenHole implements Hole {
  constructor(
    readonly name: TokenName,
    private readonly place: Place,
  ) {}

  fill(): string {
    return this.place.render.tokens[this.name] ?? '';
  }
}

export function token(name: TokenName, place: Place): Html | undefined {
  return place.render.tokens[name] === undefined ? undefined : withHole(new TokenHole(name, place));
}
