import type { Landmark } from '../html/context/flow.js';
import type { Fill } from '../layouts/blocks/fills.js';
import type { Asset } from '../view/assets/types.js';
import type { KeptValue } from '../view/page/provided.js';
import type { TokenName } from '../view/rendering/page-state.js';
import type { StableId } from '../view/rendering/place.js';
import type { Props } from '../widgets/props/props.js';

/** Part of every key, so that a release never reads what another format stored. */
export const FORMAT = 3;

/** The views and widgets of the region that something is inside, each by a number of its own and its name. */
export type Uses = [number: number, name: string][];

/** Markup, or a hole that each request fills anew. A `dynamic` is the index of its effect. */
export type Piece =
  | Buffer
  | { token: TokenName }
  | { nonceAttribute: true }
  | { landmark: Landmark }
  | { block: string; site: string; uses: Uses; isText: boolean; isRaw?: boolean; fallback: Piece[] }
  | { earlier: string; fallback: Piece[] }
  | { parentBlock: true }
  | { dynamic: number };

export interface DynamicEffect {
  widget: string;
  module: string;
  /** Set for a class of the site's, when the theme has another widget of its name. */
  skipsTheme?: true;
  props: Props;
  /** Its props may hold the ids that stood round it, whose places a hit does not make. */
  stableIds: readonly StableId[];
  /** What those places provided. */
  provided: readonly KeptValue[];
  /** Set if a boundary stood round it inside the cached markup. */
  inBoundary?: true;
}

/** Something that was done to the page. A `param` of null is the title; a fill's `level` counts from the region's. */
export type Effect =
  | { param: string | null; value?: unknown }
  | { assets: (Omit<Asset, 'open'> & { open: Piece[] })[] }
  | ({ fill: string; uses: Uses; markup: Piece[] } & Omit<Fill, 'uses' | 'markup'>)
  | DynamicEffect;

/** All that rendering a region came to, free of the request that rendered it. */
export interface Recording {
  pieces: Piece[];
  /** In document order. */
  effects: Effect[];
  /** Whether it had to wait, which decides who can read the title and params that it set. */
  waited: boolean;
  /** What it read from outside, by name, as JSON. */
  reads: [name: string, value: string][];
  tags: string[];
  /** In milliseconds since 1970; null for never. */
  expires: number | null;
}
