import { type Hole, type Html, withHole } from '../../html/html.js';
import { errors } from '../errors.js';
import type { TokenName } from '../rendering/page-state.js';
import type { Place } from '../rendering/place.js';

/** Stands for one of a request's tokens, so that markup which is kept for another request never holds this one's. */
export class TokenHole implements Hole {
  readonly solid = true;

  constructor(
    readonly name: TokenName,
    private readonly place: Place,
  ) {}

  fill(): string {
    const { render, ledger } = this.place;
    if (render.probe !== undefined) return `${render.probe}${this.name}${render.probe}`;
    const cacheScope = ledger.cacheScope ?? render.here.ledger.cacheScope;
    if (cacheScope?.yields) cacheScope.expires = 0;
    if (cacheScope === undefined || cacheScope.yields) return render.tokens[this.name] ?? '';
    throw errors.MULLION_HOLE_IN_CACHE(`The ${this.name === 'csrf' ? 'CSRF token' : this.name}`);
  }
}

export function token(name: TokenName, place: Place): Html | undefined {
  return place.render.tokens[name] === undefined ? undefined : withHole(new TokenHole(name, place));
}
