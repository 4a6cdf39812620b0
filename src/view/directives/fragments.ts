import { suggest } from '../../core/suggest.js';
import { type Html, promisedHtml } from '../../html/html.js';
import { joinAll } from '../../html/output.js';
import { PageAssets } from '../assets/page-assets.js';
import type { Boundary } from './boundary.js';
import type { OwnDirective } from './call.js';
import { errors, expectName } from '../errors.js';
import type { Frame } from '../rendering/frame.js';
import { Ledger, type Search } from '../page/ledger.js';
import type { Place } from '../rendering/place.js';
import { runBody, runView } from '../rendering/run.js';

interface Found {
  markup: Html;
  place: Place;
}

/** The search for some fragments of a view. */
export class FragmentSearch implements Search {
  private readonly names: string[];
  /** The ledger of each that has begun. */
  private readonly begun = new Map<string, Ledger>();
  /** One that stands inside another is sent with that, so it has no markup of its own. */
  private readonly found = new Map<string, Found | undefined>();
  private readonly passed = new Set<string>();
  private onFound: (() => void) | undefined;

  constructor(names: string | readonly string[]) {
    this.names = [...new Set(typeof names === 'string' ? [names] : names)];
    if (this.names.length === 0) throw errors.MULLION_BAD_ARGUMENT('A list of fragments', 'one name or more', 'empty');
  }

  get isFound(): boolean {
    return this.found.size === this.names.length;
  }

  /** Runs a view for the fragments' sake. The result is complete when they are, whatever else still waits. */
  run(frame: Frame): Html {
    const { place } = frame;
    const { cacheScope } = place.ledger;
    if (cacheScope !== undefined) cacheScope.yields = true;
    place.ledger = new Ledger(place.ledger, cacheScope, this);
    const { waiting } = runView(frame);
    const markup = (): Html => joinAll(this.sent.map((each) => each.markup));
    const result = (): Html => {
      const missing = this.names.find((name) => !this.found.has(name));
      if (missing === undefined) return markup();
      const { shownAs } = frame.view.template.source;
      throw errors.MULLION_UNKNOWN_FRAGMENT(missing, shownAs, suggest(missing, this.passed));
    };
    if (this.isFound || (waiting === null && markup().waiting === null)) return result();
    // One that is missing may yet turn up inside another.
    const ended = Promise.resolve(waiting).then(() => markup().waiting);
    return promisedHtml(Promise.race([new Promise<void>((found) => (this.onFound = found)), ended]).then(result));
  }

  /** Once they are complete, a place whose ledger has the assets of them all. */
  gatherAssets(): Place {
    const [first, ...others] = this.sent.map(({ place }) => place);
    for (const { ledger } of others) ledger.peek(PageAssets)?.moveTo(first!);
    return first!;
  }

  /** Whether a fragment that the view has reached is wanted, and has not been met before. */
  wants(name: string): boolean {
    this.passed.add(name);
    return this.names.includes(name) && !this.begun.has(name) && !this.found.has(name);
  }

  take(name: string, place: Place, render: () => Html): void {
    this.begun.set(name, place.ledger);
    this.add(name, { markup: render(), place });
  }

  /** Counts a fragment as found if one that will be sent holds it. */
  takeNested(name: string, ledger: Ledger): void {
    const begun = [...this.begun.values()];
    if ([...ledger.outwards()].some((each) => begun.includes(each))) this.add(name, undefined);
  }

  private add(name: string, found: Found | undefined): void {
    this.found.set(name, found);
    if (this.isFound) this.onFound?.();
  }

  private get sent(): Found[] {
    return this.names.flatMap((name) => this.found.get(name) ?? []);
  }
}

/** The search that is under way, even inside a fragment that it has found. */
function searchRound({ search, outer }: Ledger): FragmentSearch | undefined {
  return (search as FragmentSearch | undefined) ?? (outer && searchRound(outer));
}

export const fragment: OwnDirective = {
  takes: ['name', 'body'],
  prints: true,
  run(call, name: string, body: unknown) {
    expectName("A fragment's name", name);
    const { ledger } = call.place;
    if (ledger.search?.isFound) return undefined;
    const search = searchRound(ledger);
    if (!search?.wants(name)) return call.capture(body);
    if (ledger.search === undefined) {
      search.takeNested(name, ledger);
      return call.capture(body);
    }
    const [inside, place] = [call.place.part(), call.place.part()];
    inside.ledger = place.ledger = new Ledger(place.ledger, place.ledger.cacheScope);
    const run = (): Html => runBody(call.frame, inside, body);
    // Only the fragment is sent, so the fallback of a boundary round it stands for the fragment.
    const boundary = place.ledger.boundary as Boundary | undefined;
    search.take(name, place, boundary === undefined ? run : () => boundary.guard(place, inside, run));
    return undefined;
  },
};
