import type { CallExpression } from 'acorn';
import { suggest } from '../../core/suggest.js';
import { errors } from '../../layouts/errors.js';
import type { DataFlow } from './data.js';
import type { Findings } from './findings.js';
import type { Literal } from './reference.js';
import { literalsIn } from './views/references.js';
import type { ViewFile } from './views/view-file.js';

const ADDS = new Set(['appendBlock', 'prependBlock']);
const FILLS_OR_PRINTS = new Set(['block', 'blockAsync']);

/** Reports a block that is filled or added to, and that no view of the site prints. */
export function checkBlocks(views: Iterable<ViewFile>, data: DataFlow, findings: Findings): void {
  const printed = new Set<string>();
  const filled: [ViewFile, Literal][] = [];
  for (const view of views) {
    for (const [call, site] of view.names.directives) {
      const { name, usage } = site;
      if ((!ADDS.has(name) && !FILLS_OR_PRINTS.has(name)) || data.hides(view, site)) continue;
      const [argument] = (call as CallExpression).arguments;
      const names = literalsIn(argument, view.script);
      if (ADDS.has(name) || usage === 'statement') for (const each of names) filled.push([view, each]);
      // A name that is computed may be any.
      else if (names.length === 0 || !/Literal$/.test(argument!.type)) return;
      else printed.add(names[0]!.text);
    }
  }
  for (const [{ source }, { text, at }] of filled) {
    if (!printed.has(text)) findings.error(errors.MULLION_UNPRINTED_BLOCK(text, suggest(text, printed)), source, at);
  }
}
