import { scanManifest } from './manifest-references.js';
import { type EnvironmentRead, type Imports, scanScript } from './script-references.js';
import { NAMESPACE } from './scripts/adapters.js';
import { scanStylesheet } from './style-references.js';

/** A relative URL in a stylesheet, a script or a web manifest, or a name that a script imports. */
export interface Reference {
  /**
   * The file works without an `extra`, such as an icon, or a `map`. A `page` is no asset. A `bare` import names a
   * package, or an entry of an import map. Any other is needed.
   */
  role?: 'extra' | 'map' | 'page' | 'bare';
  imports?: Imports;
  /** Decoded, and without the query and fragment, which are the `suffix`. */
  path: string;
  suffix: string;
  /** Where it is written, with its quotes. */
  start: number;
  end: number;
}

export interface References {
  /** In the order of the text. */
  references: Reference[];
  isModule: boolean;
  /** Whether it does nothing but export what other files export. */
  isBarrel?: boolean;
  environment: EnvironmentRead[];
}

const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:|[/#?]|$)/i;

/** The ending keeps a comment from publishing any other kind of file. */
const SOURCE_MAP = /(?:\/\/|\/\*)[#@] ?sourceMappingURL=([^\s'"*]{1,500}\.map(?:\?[^\s'"*]{0,100})?)(?=\s|\*\/|$)/g;

type Literal = Pick<Reference, 'start' | 'end' | 'role' | 'imports'> & { url: string };

/** The files that a stylesheet, a script or a web manifest names beside it. */
export function findReferences(text: string, kind: 'css' | 'js' | 'manifest'): References {
  const { literals, ...facts }: { literals: Literal[] } & Omit<References, 'references'> =
    kind === 'js'
      ? scanScript(text)
      : { literals: (kind === 'css' ? scanStylesheet : scanManifest)(text), isModule: false, environment: [] };
  const references = [...literals, ...sourceMapOf(text)].flatMap(({ url, ...rest }): Reference[] => {
    const { role } = rest;
    if (role === 'bare') return [{ ...rest, path: url, suffix: '' }];
    const [, written = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url.trim()) ?? [];
    // A start_url such as "?source=app" means the manifest's folder to its author.
    const path = role === 'page' && written === '' && suffix !== '' ? './' : written;
    return NOT_RELATIVE.test(path) ? [] : [{ ...rest, path: decode(path), suffix }];
  });
  return { references: references.sort((a, b) => a.start - b.start), ...facts };
}

/** Only the last such comment counts. */
function sourceMapOf(text: string): Literal[] {
  const found = [...text.matchAll(SOURCE_MAP)].slice(-1);
  return found.map(({ 1: url, index }) => ({ url: url!, start: index, end: index, role: 'map' }));
}

/** The text with another URL for each reference that `urlOf` has one for. */
export function replaceReferences(
  text: string,
  references: readonly Reference[],
  urlOf: (path: string, role: Reference['role']) => string | undefined,
  isFacade?: (path: string) => boolean,
): string {
  let replaced = '';
  let from = 0;
  for (const { path, suffix, start, end, role, imports } of references) {
    // A map is served beside its file, so the file's bytes stay as they were built.
    const url = role === 'map' ? undefined : urlOf(path, role);
    if (url === undefined) continue;
    if (imports?.namespace !== undefined && isFacade?.(path)) {
      replaced += `${text.slice(from, imports.namespace.start)}{ ${NAMESPACE} as ${imports.namespace.name} }`;
      from = imports.namespace.end;
    }
    // A URL has no characters that a string of CSS and one of JavaScript escape differently.
    replaced += text.slice(from, start) + JSON.stringify(url + suffix);
    from = end;
  }
  return replaced + text.slice(from);
}

function decode(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}
