import type { MaybePromise } from '../../core/maybe-promise.js';

export interface SortOrder {
  key: string;
  direction: 'asc' | 'desc';
}

/** A list stands for any one of its items. */
export type FilterValue = string | number | boolean | readonly (string | number | boolean)[];

/** What the rows must match. Only a grid with a `filterModel` gives it. */
export interface DataFilter {
  /** The valid values that the visitor filled in, by attribute. Every attribute was declared by a column. */
  filter?: Readonly<Record<string, FilterValue>>;
  /** The attributes whose value must match as a whole, as a choice must. Other text matches a part, in any case. */
  exact?: readonly string[];
}

/** The rows that a widget asks for. */
export interface DataQuery extends DataFilter {
  /** How many rows to skip. It is always within the count. */
  offset: number;
  /** Undefined for all the rest. */
  limit: number | undefined;
  /** Most significant first. Every key was written in the site's own code, never just in a URL. */
  sort: readonly SortOrder[];
  /** The page's language, for comparing text. */
  language: string;
}

/** Where a `GridView` or a `ListView` gets its rows. It keeps nothing of a request, so it can be shared. */
export interface DataProvider<Row = unknown> {
  count(query?: DataFilter): MaybePromise<number>;
  rows(query: DataQuery): MaybePromise<readonly Row[]>;
  /** Whether visitors may sort by a key. Without this method they may not sort at all. */
  canSort?(key: string): boolean;
}
