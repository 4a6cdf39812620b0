import { suggest } from '../../core/suggest.js';
import { type Html, promisedHtml } from '../../html/html.js';
import type { Boundary } from './boundary.js';
import type { OwnDirective } from './call.js';
import { errors, expectName } from '../errors.js';
import type { Frame } from '../rendering/frame.js';
import { Ledger, type Search } from '../page/ledger.js';
import type { Place } from '../rendering/place.js';
import { runBody, runView } from '../rendering/run.js';

/** The search for one fragment of a view. */
export class FragmentSearch implements Search {
  found: { markup: Html; place: Place } | undefined;
  readonly passed = new Set<string>();
  onFound: (() => void) | undefined;

  constructor(readonly name: string) {}

  get isFound(): boolean {
    return this.found !== undefined;
  }

  /** Runs a view for the fragment's sake. The result is complete when the fragment is, whatever else still waits. */
  run(frame: Frame): Html {
    const { place } = frame;
    const { cacheScope } = place.ledger;
    if (cacheScope !== undefined) cacheScope.yields = true;
    place.ledger = new Ledger(place.ledger, cacheScope, this);
    const { waiting } = runView(frame);
    const result = (): Html => {
      if (this.found !== undefined) return this.found.markup;
      const { shownAs } = frame.view.template.source;
      throw errors.MULLION_UNKNOWN_FRAGMENT(this.name, shownAs, suggest(this.name, this.passed));
    };
    if (waiting === null || this.found !== undefined) return result();
    return promisedHtml(Promise.race([new Promise<void>((found) => (this.onFound = found)), waiting]).then(result));
  }
}

export const fragment: OwnDirective = {
  takes: ['name', 'body'],
  prints: true,
  run(call, name: string, body: unknown) {
    expectName("A fragment's name", name);
    const search = call.place.ledger.search as FragmentSearch | undefined;
    if (search?.isFound) return undefined;
    if (search?.name !== name) {
      search?.passed.add(name);
      return call.capture(body);
    }
    const [inside, place] = [call.place.part(), call.place.part()];
    inside.ledger = place.ledger = new Ledger(place.ledger, place.ledger.cacheScope);
    const run = (): Html => runBody(call.frame, inside, body);
    // Only the fragment is sent, so the fallback of a boundary round it stands for the fragment.
    const boundary = place.ledger.boundary as Boundary | undefined;
    search.found = { markup: boundary === undefined ? run() : boundary.guard(place, inside, run), place };
    search.onFound?.();
    return undefined;
  },
};
