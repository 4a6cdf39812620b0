import type { Html } from '../../html/html.js';
import { inDocumentOrder } from '../../view/page/document-order.js';
import type { LedgerState } from '../../view/page/ledger.js';
import { type Entry, OrderedValues } from '../../view/page/ordered-values.js';
import type { Place } from '../../view/rendering/place.js';
import { standsAlone } from './compose.js';
import type { Fill, Print, Use } from './fills.js';

/** What a block is made from: its fills by level and then in document order, and its additions in document order. */
export interface Contents {
  fills: Fill[];
  additions: Fill[];
}

/** All that has been given to one block, and where it is printed. */
export class Block {
  private readonly levels: (OrderedValues<Fill> | undefined)[] = [];
  private readonly additions = new OrderedValues<Fill>();
  private readonly prints = new Map<string, Print[]>();
  /** One run of each call that a stream has sent. */
  private readonly sent = new Map<string, Print>();
  private shares: Map<string, Shares> | undefined;

  get fills(): Entry<Fill>[] {
    return this.levels.flatMap((level) => level?.entries ?? []);
  }

  get added(): Entry<Fill>[] {
    return byPlaceInDocument(this.additions.entries);
  }

  add(place: Place, fill: Fill): void {
    (fill.how === 'fill' ? (this.levels[fill.level] ??= new OrderedValues()) : this.additions).add(place, fill);
    this.shares = undefined;
  }

  addPrint(print: Print): void {
    const runs = this.prints.get(print.site);
    if (runs === undefined) this.prints.set(print.site, [print]);
    else runs.push(print);
    this.shares = undefined;
  }

  noteSent(print: Print): void {
    this.sent.set(print.site, print);
  }

  /** Whether a stream has sent a print that would have shown this. */
  isTooLateFor({ uses }: Fill): boolean {
    const isTwin = (use: Use, print: Print): boolean =>
      !uses.includes(use) && uses.some((own) => own.label?.name === use.label?.name && !print.uses.includes(own));
    return [...this.sent.values()].some((print) => !print.uses.some((use) => isTwin(use, print)));
  }

  /** What one print shows of all that has arrived. */
  contentsFor(print: Print): Contents {
    let shares = this.shares?.get(print.site);
    if (shares === undefined) {
      const all = [...this.fills, ...this.added].map(({ value }) => value);
      shares = new Shares(all, this.prints.get(print.site) ?? []);
      (this.shares ??= new Map()).set(print.site, shares);
    }
    return shares.for(print);
  }

  /** The fills that are certain to have arrived at a place, less those that cannot show. With `within`, only its own. */
  fillsSeenFrom(reader: Place, within: Use | undefined): Fill[] {
    const seen: Fill[] = [];
    for (const level of this.levels) {
      const isLowest = seen.length === 0;
      const found: Fill[] = [];
      for (const { value } of level?.allSeenFrom(reader) ?? []) {
        if (within !== undefined && !value.uses.includes(within)) break;
        found.push(value);
        if (isLowest && standsAlone(value)) break;
      }
      for (const fill of found.reverse()) seen.push(fill);
    }
    return seen;
  }

  hasFillSeenFrom(reader: Place): boolean {
    return this.levels.some((level) => level?.seenFrom(reader) !== undefined);
  }

  additionsSeenFrom(reader: Place, within: Use | undefined): Fill[] {
    const found: Entry<Fill>[] = [];
    for (const entry of this.additions.allSeenFrom(reader)) {
      if (within !== undefined && !entry.value.uses.includes(within)) break;
      found.push(entry);
    }
    return byPlaceInDocument(found.reverse()).map(({ value }) => value);
  }

  moveTo(place: Place, name: string): void {
    for (const { value } of [...this.fills, ...this.added]) addToBlock(place, name, value);
    for (const print of [...this.prints.values()].flat()) blockAt(place, name).addPrint(print);
  }
}

/**
 * One call may print a block many times, as in a widget that a page uses twice. Each fill then belongs to the smallest
 * view or widget that holds both the fill and one of those runs, and the runs outside it do not show that fill.
 */
class Shares {
  private readonly byOwner = new Map<Use | undefined, { fill: Fill; index: number }[]>();

  constructor(all: Fill[], runs: Print[]) {
    const holders = new Set(runs.length > 1 ? runs.flatMap(({ uses }) => uses) : []);
    all.forEach((fill, index) => {
      // The outermost is the page's own view.
      const owner = fill.uses.findLast((use, depth) => depth > 0 && holders.has(use));
      const own = this.byOwner.get(owner) ?? [];
      this.byOwner.set(owner, own);
      // Without this, each of many runs would go through all that the others have outranked.
      if (fill.how === 'fill' && own[0]?.fill.level === fill.level && standsAlone(fill)) own.length = 0;
      own.push({ fill, index });
    });
  }

  for({ uses }: Print): Contents {
    const shown = [undefined, ...uses].flatMap((owner) => this.byOwner.get(owner) ?? []);
    const all = shown.sort((a, b) => a.index - b.index).map(({ fill }) => fill);
    return { fills: all.filter(({ how }) => how === 'fill'), additions: all.filter(({ how }) => how !== 'fill') };
  }
}

function byPlaceInDocument(entries: Entry<Fill>[]): Entry<Fill>[] {
  return entries.length < 2 ? entries : inDocumentOrder(entries);
}

/** A page's blocks, by name. */
export class Blocks implements LedgerState {
  readonly byName = new Map<string, Block>();

  holdsAny(test: (markup: Html) => boolean): boolean {
    return [...this.byName.values()].some(({ fills, added }) =>
      [...fills, ...added].some(({ value }) => test(value.markup)),
    );
  }

  moveTo(place: Place): void {
    for (const [name, block] of this.byName) block.moveTo(place, name);
  }
}

export function blockAt(place: Place, name: string): Block {
  const { byName } = place.ledger.state(Blocks);
  let block = byName.get(name);
  if (block === undefined) byName.set(name, (block = new Block()));
  return block;
}

export function addToBlock(place: Place, name: string, fill: Fill): void {
  const block = blockAt(place, name);
  block.add(place, fill);
  if (place.stream !== undefined && block.isTooLateFor(fill)) place.reportTooLate(`the block "${name}"`);
}
