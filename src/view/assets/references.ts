import { scanScript } from './script-references.js';
import { scanStylesheet } from './style-references.js';

/** A relative URL in a stylesheet or a script. */
export interface Reference {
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
}

const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:|[/#?]|$)/i;

/** The files that a stylesheet or a script needs beside it. */
export function findReferences(text: string, kind: 'css' | 'js'): References {
  const { literals, isModule } =
    kind === 'css' ? { literals: scanStylesheet(text), isModule: false } : scanScript(text);
  const references = literals.flatMap(({ url, start, end }): Reference[] => {
    const [, path = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url.trim()) ?? [];
    return NOT_RELATIVE.test(path) ? [] : [{ path: decode(path), suffix, start, end }];
  });
  return { references: references.sort((a, b) => a.start - b.start), isModule };
}

/** The text with another URL for each reference that `urlOf` has one for. */
export function replaceReferences(
  text: string,
  references: readonly Reference[],
  urlOf: (path: string) => string | undefined,
): string {
  let replaced = '';
  let from = 0;
  for (const { path, suffix, start, end } of references) {
    const url = urlOf(path);
    if (url === undefined) continue;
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
