import type { WidgetOwner } from '../classes/owners.js';
import type { Graph } from '../names/graph.js';
import type { ViewFile } from '../views/view-file.js';
import { readsOfClass, readsOfView, type SlotRead } from './slot-reads.js';

/** What a widget reads of its slots and its body, in its class and in its views under every theme. */
export interface WidgetReads {
  views: ViewFile[];
  reads: SlotRead[];
  /** Whether it may read slots besides these. */
  open: boolean;
  /** Whether that is only because it hands itself to code that cannot be seen. */
  onlyEscapes: boolean;
  mayReadBody: boolean;
}

export function findWidgetReads({ views, widgets }: Graph): Map<WidgetOwner, WidgetReads> {
  const viewsOf = new Map(
    [...widgets.values()].flatMap((owners) => [...owners].map((each) => [each, [] as ViewFile[]])),
  );
  for (const [view, { owners }] of views) {
    for (const owner of owners)
      if (owner?.kind === 'widget' && !viewsOf.get(owner)?.push(view)) viewsOf.set(owner, [view]);
  }
  return new Map(
    Array.from(viewsOf, ([owner, own]) => {
      const all = [...readsOfClass(owner.type.Class), ...own.map(({ script }) => readsOfView(script.tree))];
      const reads = all.flatMap((each) => each.reads);
      const open = all.some((each) => each.open || each.escapes);
      const onlyEscapes = open && !all.some((each) => each.open);
      return [
        owner,
        { views: own, reads, open, onlyEscapes, mayReadBody: all.some((each) => each.readsBody || each.escapes) },
      ];
    }),
  );
}
