import type { MaybePromise } from '../../core/maybe-promise.js';

export interface SortOrder {
  key: string;
  direction: 'asc' | 'desc';
}

/** The rows that a widget asks for. */
export interface DataQuery {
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
  count(): MaybePromise<number>;
  rows(query: DataQuery): MaybePromise<readonly Row[]>;
  /** Whether visitors may sort by a key. Without this method they may not sort at all. */
  canSort?(key: string): boolean;
}
