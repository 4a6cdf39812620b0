export type CookiePurpose = 'session' | 'login' | 'return' | 'csrf';

/** What the services need of the request that they serve. */
export interface Visit {
  /** Where to go when there is nowhere to return to. */
  readonly homeUrl: string;
  /** The URL that a route or `@web/…` stands for. Any other value is returned as it is. */
  urlOf(value: unknown): unknown;
  /** Called before the visitor's own data is read. It throws where that would be cached for others. */
  guard(what: 'user' | 'session' | 'flash message' | 'return URL'): void;
  cookie(purpose: CookiePurpose): string | undefined;
  /** `maxAge` is in seconds. Without it, the cookie lasts until the browser closes. */
  setCookie(purpose: CookiePurpose, value: string, maxAge?: number): void;
  removeCookie(purpose: CookiePurpose): void;
  /** Holds the response back until some work is over, in case its caller does not wait for it. */
  finishFirst<T>(work: Promise<T>): Promise<T>;
}

/** Takes a message, or an object of details and then a message. */
export interface Log {
  warn(details: unknown, message?: string): void;
}
