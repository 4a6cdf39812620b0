import type { MaybePromise } from '../../../core/maybe-promise.js';
import type { UrlParams } from '../params.js';
import type { PathFormat } from '../path-format.js';

/** Where a URL leads. The empty route stands for the default one. */
export interface ParsedRoute {
  route: string;
  params: Record<string, unknown>;
}

/** A request as rules see it. */
export interface Target {
  method: string;
  scheme: string;
  host: string;
  /** Decoded by `decodePath`, from the slash after the base URL. */
  path: string;
  query: UrlParams;
}

export interface Match extends ParsedRoute {
  /** Set when the path matched only once this format had normalised it. */
  normalizedBy?: PathFormat;
}

/** A URL that a rule made, less the base URL. */
export interface Link {
  /** Such as `https://example.com` or `//example.com`. Empty for a local link. */
  origin: string;
  /** Encoded, and from its first slash. Empty only after an origin. */
  path: string;
  query: string;
  /** Set if it may lead to another site, and so takes no language. */
  isWhole?: boolean;
  /** The request that following the link makes, if it is meant to come back to the same rule. */
  target?: Target | undefined;
}

/** What `mullion routes` shows of a rule. A user's rule has its class's name for a pattern, and no route. */
export interface RuleSummary {
  pattern: string;
  route: string | undefined;
  verbs: readonly string[] | undefined;
  mode: 'parse' | 'create' | undefined;
  /** Whether the rule's route is, or can be filled in to be, this one. */
  reaches(route: string): boolean;
}

/** What the manager and its indexes need of every kind of rule. */
export interface Rule extends RuleSummary {
  readonly hasHost: boolean;
  /** The shapes of the `host/path` texts that it may parse. */
  readonly urlShapes: string[];
  /** The shapes of the routes that it may create URLs for. */
  readonly routeShapes: string[];
  /** What it needs of the parameters to create a URL. Each need is met by any one of its `name` or `name=value` keys. */
  readonly needs: string[][];
  parse(target: Target): MaybePromise<Match | undefined>;
  create(route: string, params: UrlParams): Link | undefined;
}
