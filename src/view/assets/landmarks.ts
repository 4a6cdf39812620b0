import type { Landmark } from '../../html/context/flow.js';
import type { Hole, Html } from '../../html/html.js';
import { StringOutput } from '../../html/output.js';
import type { LedgerState } from '../page/ledger.js';
import type { Place } from '../rendering/place.js';
import { PageAssets, printAssets } from './page-assets.js';
import { type Asset, POSITIONS } from './types.js';

/** Where each position's assets go, best first. Failing all, they go round the content. */
const HOMES: Record<Asset['position'], Landmark[]> = {
  head: ['headEnd', 'bodyStart', 'doctype'],
  begin: ['bodyStart', 'headEnd', 'doctype'],
  end: ['bodyEnd'],
};

/** A point in a template where assets can go. */
export class LandmarkHole implements Hole {
  constructor(
    readonly name: Landmark,
    readonly place: Place,
  ) {
    place.ledger.state(Landmarks).all.push(this);
  }

  /** The positions whose assets go here. */
  get positions(): Asset['position'][] {
    const chosen = this.place.ledger.state(Landmarks).chosenAt(topOf(this.place));
    return POSITIONS.filter((position) => homeAmong(chosen, position) === this);
  }

  /** Whether it is the page's own, rather than that of a page which this one shows. */
  get counts(): boolean {
    return this.place.ledger.state(Landmarks).chosenAt(topOf(this.place))?.get(this.name) === this;
  }

  fill(): Html | string {
    return this.place.ledger.peek(PageAssets) === undefined ? '' : assetsAt(this.positions, this.place);
  }
}

export class Landmarks implements LedgerState {
  readonly all: LandmarkHole[] = [];
  /** Made on first use, since a page without assets never asks. */
  private chosen: Map<Place, Map<Landmark, LandmarkHole>> | undefined;
  private counted = 0;

  moveTo({ ledger }: Place): void {
    for (const landmark of this.all) ledger.state(Landmarks).all.push(landmark);
  }

  /** The landmark for a position, in the page that was rendered at `top`. */
  homeOf(position: Asset['position'], top: Place): LandmarkHole | undefined {
    return homeAmong(this.chosenAt(top), position);
  }

  chosenAt(top: Place): Map<Landmark, LandmarkHole> | undefined {
    while (this.counted < this.all.length) this.consider(this.all[this.counted++]!);
    return this.chosen?.get(top);
  }

  /** A page may hold another, such as a mail's preview. Its own landmarks are the outermost, and in its layout. */
  private consider(landmark: LandmarkHole): void {
    const top = topOf(landmark.place);
    const chosen = this.chosen?.get(top) ?? new Map<Landmark, LandmarkHole>();
    (this.chosen ??= new Map()).set(top, chosen);
    const rival = chosen.get(landmark.name);
    if (rival === undefined || rank(landmark.place) < rank(rival.place)) chosen.set(landmark.name, landmark);
  }
}

function homeAmong(
  chosen: Map<Landmark, LandmarkHole> | undefined,
  position: Asset['position'],
): LandmarkHole | undefined {
  for (const name of HOMES[position]) if (chosen?.has(name)) return chosen.get(name);
  return undefined;
}

function rank(place: Place): number {
  const layouts = place.layoutLevel;
  return place.depth - layouts - layouts / (layouts + 1);
}

function topOf(place: Place): Place {
  return place.parent?.parent === undefined ? place : topOf(place.parent);
}

function assetsAt(positions: readonly Asset['position'][], place: Place): Html {
  const { all } = place.ledger.state(PageAssets);
  const assets: Asset[] = [];
  for (const position of positions) for (const asset of all) if (asset.position === position) assets.push(asset);
  return printAssets(fitting(assets, place), place);
}

/** Links to translations mean something only in a head, so markup that has none goes without. */
export function fitting(assets: Asset[], place: Place): Asset[] {
  const isForHead = ({ key }: Asset): boolean => key.startsWith('link:hreflang:');
  if (!assets.some(isForHead) || place.ledger.state(Landmarks).homeOf('head', topOf(place))) return assets;
  return assets.filter((asset) => !isForHead(asset));
}

/** Puts the assets that have no landmark round a complete page. */
export function surroundWithAssets(content: Html, top: Place): Html {
  if (top.ledger.peek(PageAssets) === undefined) return content;
  const homeless = POSITIONS.filter(
    (position) => top.ledger.state(Landmarks).homeOf(position, topOf(top)) === undefined,
  );
  if (homeless.length === 0) return content;
  const output = new StringOutput();
  output.append(
    assetsAt(
      homeless.filter((position) => position !== 'end'),
      top,
    ),
  );
  output.append(content);
  output.append(
    assetsAt(
      homeless.filter((position) => position === 'end'),
      top,
    ),
  );
  return output.close();
}
