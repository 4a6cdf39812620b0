import { merge } from '../../core/plain-data.js';
import { type Html, raw } from '../../html/html.js';
import { StringOutput } from '../../html/output.js';
import { inDocumentOrder, type Point } from '../page/document-order.js';
import type { LedgerState } from '../page/ledger.js';
import type { Place } from '../rendering/place.js';
import { token } from '../page/token.js';
import { type Asset, GROUPS, POSITIONS } from './types.js';

/** Every page shares an asset's tag, so one that needs the host in it gets that as the tag is printed. */
const BEFORE_LOCAL_URL = /(?<= (?:href|src)=")(?=\/(?!\/))/;

export interface Registration extends Point {
  assets: readonly Asset[];
}

/** The assets that were registered on a page. */
export class PageAssets implements LedgerState {
  readonly registrations: Registration[] = [];
  private readonly latest = new Map<readonly Asset[], Place>();
  private ordered: Asset[] | undefined;

  /** Whether assets are here already, and so need not be added by a widget that starts inside a place now. */
  hasBefore(parent: Place, assets: readonly Asset[]): boolean {
    return isInOrder(parent) && this.latest.has(assets);
  }

  add(place: Place, assets: readonly Asset[]): void {
    // A list of like widgets registers one bundle over and over, and only the first can matter.
    const earlier = this.latest.get(assets);
    if (earlier !== undefined && comesAfter(place, earlier)) return;
    this.latest.set(assets, place);
    this.registrations.push({ place, after: place.children, assets });
    this.ordered = undefined;
  }

  moveTo({ ledger }: Place): void {
    const outer = ledger.state(PageAssets);
    for (const registration of this.registrations) outer.registrations.push(registration);
    outer.ordered = undefined;
  }

  /** Each asset once, after what it depends on and otherwise in document order. */
  get all(): Asset[] {
    return (this.ordered ??= order(this.registrations));
  }
}

/** In a stream, what ran earlier may be in a region that is sent later. */
function isInOrder(place: Place): boolean {
  return place.runsInOrder && !place.hasWaited && place.render.stream === undefined;
}

function comesAfter(place: Place, earlier: Place): boolean {
  return isInOrder(place) || (earlier.parent === place.parent && earlier.index < place.index);
}

export function order(registrations: Registration[]): Asset[] {
  const merged = new Map<string, Asset>();
  for (const { assets } of inDocumentOrder(registrations)) {
    for (const asset of assets) {
      const first = merged.get(asset.key) ?? asset;
      if (first === asset) merged.set(asset.key, asset);
      else {
        const after = [...new Set([...first.after, ...asset.after])];
        merged.set(asset.key, merge(asset, { position: earlierOf(first, asset), after }));
      }
    }
  }

  const sorted: string[] = [];
  const seen = new Set<string>();
  const visit = (key: string): void => {
    const asset = merged.get(key);
    if (asset === undefined || seen.has(key)) return;
    seen.add(key);
    asset.after.forEach(visit);
    sorted.push(key);
  };
  for (const key of merged.keys()) visit(key);

  // A script in the head takes what it depends on there with it.
  for (const key of sorted.toReversed()) {
    const script = merged.get(key)!;
    if (script.group !== 'js' && script.group !== 'jsFile') continue;
    for (const name of script.after) {
      const needed = merged.get(name);
      // A copy, since every page shares the asset.
      if (needed !== undefined && earlierOf(needed, script) !== needed.position)
        merged.set(name, merge(needed, { position: script.position }));
    }
  }
  return sorted.map((key) => merged.get(key)!).sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
}

function earlierOf(a: Asset, b: Asset): Asset['position'] {
  return POSITIONS.indexOf(a.position) <= POSITIONS.indexOf(b.position) ? a.position : b.position;
}

/** Some browsers heed only the first import map of a page. */
function withOneImportMap(assets: Asset[]): Asset[] {
  const first = assets.findIndex(isImport);
  if (first === -1) return assets;
  const entries = assets.filter(isImport).map(({ close }) => close);
  const open = raw('<script type="importmap"');
  const map = { ...assets[first]!, open, close: `>{"imports":{${entries.join(',\n')}}}</script>`, takesNonce: true };
  return assets.flatMap((asset, index) => (index === first ? map : isImport(asset) ? [] : asset));
}

function isImport({ group }: Asset): boolean {
  return group === 'import';
}

/** The tags of some assets, each on a line, with the nonce of the page that `place` is on. */
export function printAssets(assets: Asset[], place: Place): Html {
  const nonce = token('nonce', place);
  const { origin } = place.render.host;
  const output = new StringOutput();
  for (const { open, close, takesNonce } of withOneImportMap(assets)) {
    if (origin === undefined) output.append(open);
    else output.write(open.toString().replace(BEFORE_LOCAL_URL, () => origin()));
    if (takesNonce && nonce !== undefined) {
      output.write(' nonce="');
      output.append(nonce);
      output.write('"');
    }
    output.write(`${close}\n`);
  }
  return output.close();
}
