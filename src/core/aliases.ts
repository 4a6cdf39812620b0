import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { errors } from './errors.js';
import { suggest } from './suggest.js';

const IS_URL = /^([a-z][a-z\d+.-]+:)?\/\//i;

/** An absolute path from a path, a `file:` URL or the text of one, such as `import.meta.url`. */
export function toPath(location: string | URL, base = '.'): string {
  return path.resolve(
    base,
    location instanceof URL || location.startsWith('file:') ? fileURLToPath(location) : location,
  );
}

/** Resolves `.` and `..` in a slash-separated name, and refuses one that leaves its root. */
export function confine(name: string, shownAs = name): string {
  const inside = path.posix.normalize(name.replace(/^\/+/, ''));
  // eslint-disable-next-line no-control-regex
  if (/^\.\.(\/|$)|[\\:\x00-\x1f]/.test(inside)) throw errors.MULLION_OUTSIDE_ROOT(shownAs);
  return inside === '.' ? '' : inside;
}

/** Names such as `@app` that stand for a folder or a URL. */
export class Aliases {
  readonly #targets = new Map<string, string>();

  /** A definition is a path (relative to `basePath`), a URL, or starts with another alias. */
  constructor(basePath: string, definitions: Record<string, string | URL> = {}) {
    const all = new Map(Object.entries({ '@app': basePath, '@runtime': '@app/runtime', ...definitions }));
    const expand = (alias: string, trail: string[]): string => {
      const target = all.get(alias);
      if (target === undefined) throw errors.MULLION_UNKNOWN_ALIAS(alias, suggest(alias, all.keys()));
      if (trail.includes(alias)) throw errors.MULLION_BAD_ALIAS(alias, 'is defined through itself');
      const text = String(target);
      if (!text.startsWith('@')) return IS_URL.test(text) && !text.startsWith('file:') ? text : toPath(text, basePath);
      const [head, rest] = split(text);
      return join(expand(head, [...trail, alias]), rest);
    };
    for (const alias of all.keys()) {
      if (!/^@[\w.-]+$/.test(alias) || alias === '@parent') {
        throw errors.MULLION_BAD_ALIAS(alias, 'must be "@" and one word, other than "parent"');
      }
      this.#targets.set(alias, expand(alias, []));
    }
  }

  has(alias: string): boolean {
    return this.#targets.has(alias);
  }

  /** What `@alias/rest` stands for. The result never leaves the alias's folder; other names come back unchanged. */
  resolve(name: string): string {
    if (!name.startsWith('@')) return name;
    const [alias, rest] = split(name);
    const target = this.#targets.get(alias);
    if (target === undefined) throw errors.MULLION_UNKNOWN_ALIAS(alias, suggest(alias, this.#targets.keys()));
    return join(target, confine(rest, name));
  }
}

/** `@app/views/x` gives `@app` and `views/x`. */
export function split(name: string): [alias: string, rest: string] {
  const slash = name.indexOf('/');
  return slash === -1 ? [name, ''] : [name.slice(0, slash), name.slice(slash + 1)];
}

function join(target: string, rest: string): string {
  if (rest === '') return target;
  return IS_URL.test(target) ? `${target.replace(/\/$/, '')}/${rest}` : path.join(target, rest);
}
