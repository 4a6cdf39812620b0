import type { Html } from '../../html/html.js';
import { fitting } from '../assets/landmarks.js';
import { order, PageAssets, printAssets, type Registration } from '../assets/page-assets.js';
import { type Asset, POSITIONS } from '../assets/types.js';
import type { Place } from '../rendering/place.js';

type Position = Asset['position'];

/** Sends each of a streamed page's assets once: at its position if that is still to come, else with its widget. */
export class LateAssets {
  /** Deferred regions that are not sent yet, whose scripts would find nothing to work on. */
  readonly withheld = new Set<Place>();
  private readonly passed = new Set<Position>();
  private readonly sent = new Set<string>();
  private readonly inside = new Map<Place, Registration[]>();
  private indexed = 0;

  constructor(private readonly top: Place) {}

  /** The assets for a landmark. The last one also takes those that have missed theirs. */
  at(positions: readonly Position[]): Html {
    for (const position of positions) this.passed.add(position);
    const isEnd = positions.includes('end');
    const ready = this.all.filter(
      ({ place }) => !isEnd || ![...place.lineage()].some((step) => this.withheld.has(step)),
    );
    return this.print(ready, isEnd ? POSITIONS : positions);
  }

  /** The assets that were registered inside a place, for those of these positions that have gone by. */
  of(place: Place, positions: readonly Position[]): Html {
    for (const registration of this.all.slice(this.indexed)) {
      for (const step of registration.place.lineage()) {
        const list = this.inside.get(step);
        if (list === undefined) this.inside.set(step, [registration]);
        else list.push(registration);
      }
    }
    this.indexed = this.all.length;
    return this.print(
      this.inside.get(place) ?? [],
      positions.filter((position) => this.passed.has(position)),
    );
  }

  private get all(): Registration[] {
    return this.top.ledger.peek(PageAssets)?.registrations ?? [];
  }

  private print(registrations: Registration[], positions: readonly Position[]): Html {
    const unsent = order(registrations).filter(({ key }) => !this.sent.has(key));
    const assets = positions.flatMap((wanted) => unsent.filter(({ position }) => position === wanted));
    for (const { key } of assets) this.sent.add(key);
    return printAssets(fitting(assets, this.top), this.top);
  }
}
