import { readFileSync } from 'node:fs';
import { unlessUnreadable } from '../../core/code-file.js';
import type { Catalog } from '../files/catalog.js';
import { isMullions } from '../files/view-roots.js';
import type { AssetEntry } from './entry.js';
import { TYPESCRIPT } from './scripts/script-compiler.js';

/** A quick guess, which decides only when a script is compiled. */
const IMPORTS_PACKAGE = /\b(?:from|import)\s*(?:\(\s*)?["'](?!https?:)[@#\w]/;

/** Compiles a site's declared scripts, so that no visitor waits for that. A mistake is left to the page that has it. */
export function compileAhead({ publisher, themes, site }: Catalog): void {
  for (const theme of [undefined, ...themes.inUse()]) {
    const urls = publisher.urlsUnder(theme);
    const needsCompiling = (entry: AssetEntry): boolean => {
      const file = /\.m?[jt]s$/.test(entry.name) ? urls.graph.locate(entry) : undefined;
      if (file === undefined || isMullions(file)) return false;
      return TYPESCRIPT.test(file) || IMPORTS_PACKAGE.test(unlessUnreadable(() => readFileSync(file, 'latin1')) ?? '');
    };
    for (const entry of site.bundles.entries.filter(needsCompiling)) {
      const node = urls.tryLoad(entry);
      if (node !== undefined) urls.version(node);
    }
  }
}
