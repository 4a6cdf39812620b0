import { readFileSync } from 'node:fs';
import { unlessUnreadable } from '../../../core/code-file.js';

const MENTION = /\btype\W{1,6}importmap\b/gi;
const ELEMENT = /\btype=["']?importmap\b(?:<%[^%]*%>|[^>])*>([^]*?)<\/script/gi;
const TAG = /<%[^]*?%>/g;
const COMPUTED = '<computed>';

/** The names that a site's own import maps resolve. They are found in its source, so that all instances agree on them. */
export class ImportMaps {
  /** Whether code builds a map, which may then have any name. */
  readonly areComputed: boolean;
  private readonly names: string[];

  constructor(files: Iterable<string>) {
    const maps = [...files].flatMap((file) => {
      // Without its zero bytes, UTF-16 is close enough to search.
      const text = unlessUnreadable(() => readFileSync(file, 'utf8').replaceAll('\0', '')) ?? '';
      const mentions = [...(text.match(MENTION) ?? [])];
      const elements = mentions.length === 0 ? [] : [...text.matchAll(ELEMENT)];
      return mentions.map((_, index) => namesIn(elements[index]?.[1] ?? ''));
    });
    this.areComputed = maps.includes(undefined);
    this.names = maps.flatMap((names) => names ?? []);
  }

  has(specifier: string): boolean {
    return this.names.some((name) => name === specifier || (name.endsWith('/') && specifier.startsWith(name)));
  }
}

/** A map's URLs may hold tags. If anything else does, its names are not known. */
function namesIn(source: string): string[] | undefined {
  try {
    const { imports = {}, scopes = {} } = JSON.parse(source.replace(TAG, COMPUTED)) as Record<string, object>;
    const names = [imports, ...(Object.values(scopes) as object[])].flatMap((map) => Object.keys(map));
    return names.some((name) => name.includes(COMPUTED)) ? undefined : names;
  } catch {
    return undefined;
  }
}
