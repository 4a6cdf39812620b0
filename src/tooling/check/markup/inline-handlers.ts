import { suitsAnyElement } from '../../../html/global-attributes.js';
import type { Policy } from '../../../server/http/csp.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import type { Graph } from '../names/graph.js';
import type { ViewFile } from '../views/view-file.js';
import { readTags } from './tags.js';

/** Warns of each attribute such as `onclick`, which a browser does not run under the site's policy. */
export function checkInlineHandlers(
  view: ViewFile,
  policy: Policy | undefined,
  graph: Graph,
  findings: Findings,
): void {
  // Beside a nonce, browsers ignore 'unsafe-inline' in script-src.
  if (policy === undefined || /script-src-attr[^;]*'unsafe-|script-src [^;]*'unsafe-hashes'/.test(policy.header('')))
    return;
  if (view.syntax !== 'html') return;
  const onElements = (readTags(view)?.starts ?? []).flatMap(({ attributes }) => attributes);
  const onWidgets = [...view.references.values()].flatMap((reference) => {
    const owners = [...(graph.widgets.get(reference) ?? [])];
    const fallsThrough = (name: string): boolean => owners.length > 0 && !owners.some(({ locals }) => locals.has(name));
    return reference.data.keys.flatMap(({ text, at }) =>
      reference.isTag && fallsThrough(text) ? { name: text, at } : [],
    );
  });
  for (const { name, at } of [...onElements, ...onWidgets]) {
    if (/^on[a-z]+$/.test(name) && suitsAnyElement(name))
      findings.warn(errors.MULLION_INLINE_HANDLER(name), view.source, at);
  }
}
