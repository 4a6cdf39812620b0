import type { Hole, Html } from '../../html/html.js';
import type { Place } from '../../view/rendering/place.js';
import { errors } from '../errors.js';

/** One use of a view or a widget. A cached region has no places, so its uses are stand-ins. */
export interface Use {
  readonly label: { readonly name: string } | undefined;
}

/** What one call gave to a block. */
export interface Fill {
  readonly how: 'fill' | 'append' | 'prepend' | 'replace';
  /** Set for one of ejs-mate's, which stands on a line of its own. `text` is a string, which only a raw output trusts. */
  readonly line?: 'text' | 'markup';
  readonly markup: Html;
  /** How many layouts it is inside. */
  readonly level: number;
  /** Of the additions that have one key, the first in the document is kept. */
  readonly key: string | undefined;
  /** The views and widgets that it is inside, outermost first. */
  readonly uses: readonly Use[];
  /** Whether it has read its own block as a value, and so holds what came before it. */
  readonly holdsEarlier: boolean;
}

/** Where a block is printed. */
export interface Print {
  readonly name: string;
  /** The same for every run of one call. */
  readonly site: string;
  readonly uses: readonly Use[];
  /** Whether it is in a text view, where nothing is escaped. */
  readonly isText: boolean;
  /** Whether a raw output prints it, or code reads it as a string. */
  readonly isRaw?: boolean;
}

export function usesOf(place: Place): Use[] {
  return [...place.lineage()].filter(({ label }) => label !== undefined && label.kind !== 'layout').reverse();
}

/** A block's default. Its body runs only if it may be shown. */
export class Default {
  markup: Html | '' | undefined;

  constructor(private readonly make: () => Html | '') {}

  get(): Html | '' {
    return (this.markup ??= this.make());
  }
}

/** Where a fill prints its own block. What came before the fill is put here when the block is printed. */
export class EarlierHole implements Hole {
  constructor(
    readonly name: string,
    readonly fallback: Default,
    /** What is known to have come before, for markup that becomes a string first. */
    readonly fill: () => Html | '',
  ) {}
}

/** Where a fill calls `parentBlock`. It is replaced when the block is printed, since each print has its own default. */
export class ParentHole implements Hole {
  readonly solid = true;

  fill(): never {
    throw errors.MULLION_MISPLACED_PARENT_BLOCK('become part of a string or an attribute');
  }
}
