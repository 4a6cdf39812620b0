import { randomBytes } from 'node:crypto';
import { errors } from '../../core/errors.js';

/** True for the strict policy, or sources to add to it, by directive. */
export type CspOption = boolean | Record<string, string | readonly string[]>;

const NONCE = "'nonce'";

const STRICT: Record<string, string[]> = {
  'default-src': ["'self'"],
  'script-src': [NONCE, "'strict-dynamic'"],
  'style-src': ["'self'", NONCE],
  'img-src': ["'self'", 'data:'],
  'object-src': ["'none'"],
  'base-uri': ["'none'"],
  'form-action': ["'self'"],
  'frame-ancestors': ["'self'"],
};

/** A Content-Security-Policy, which each request completes with its nonce. */
export class Policy {
  readonly #parts: string[];

  constructor(option: Exclude<CspOption, false>) {
    const directives = new Map(Object.entries(STRICT));
    for (const [name, value] of Object.entries(option === true ? {} : option)) {
      const added = [value].flat();
      if (
        !/^[a-z-]+$/.test(name) ||
        added.some((source) => typeof source !== 'string' || !/^[!-+\--:<-~]+$/.test(source))
      ) {
        throw errors.MULLION_BAD_OPTION(
          `csp.${name}`,
          'must be a directive such as "img-src", with a list of sources.',
        );
      }
      // A directive that is new would otherwise take away what default-src allowed.
      const own = directives.get(name) ?? (name.endsWith('-src') ? ["'self'"] : []);
      directives.set(name, [...own.filter((source) => source !== "'none'"), ...added]);
    }
    this.#parts = Array.from(directives, ([name, sources]) => [name, ...sources].join(' '))
      .join('; ')
      .split(NONCE);
  }

  header(nonce: string): string {
    return this.#parts.join(`'nonce-${nonce}'`);
  }
}

export function newNonce(): string {
  return randomBytes(16).toString('hex');
}
