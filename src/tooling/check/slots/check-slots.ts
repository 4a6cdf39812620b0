import { nearest, suggest } from '../../../core/suggest.js';
import { listedSlotsOf, slotsOfClass } from '../../../widgets/slots/declared-slots.js';
import { errors } from '../../../widgets/slots/errors.js';
import type { SlotRules } from '../../../widgets/slots/slot-rules.js';
import type { WidgetOwner } from '../classes/owners.js';
import type { Findings } from '../findings.js';
import type { Graph } from '../names/graph.js';
import type { Literal, WidgetBody } from '../reference.js';
import { readsOfView } from './slot-reads.js';
import type { WidgetReads } from './widget-reads.js';

/** Applies the rules that a render would. `attempt` notes what its check throws, at a name. */
export function checkFills(
  { start, fills, open }: WidgetBody,
  rules: SlotRules,
  attempt: (name: Literal, check: () => void) => void,
): void {
  for (const { name, isRepeat, mayHaveProps } of fills) {
    attempt(name, () => {
      rules.checkName(name.text);
      if (isRepeat) rules.checkRepeat(name.text, mayHaveProps);
    });
  }
  if (!open) attempt(start, () => rules.checkRequired(Object.fromEntries(fills.map(({ name }) => [name.text, true]))));
}

/** Reports a slot or a body that a widget never reads, and a read of a slot that nobody may fill. */
export function checkSlotReads(graph: Graph, widgets: ReadonlyMap<WidgetOwner, WidgetReads>, findings: Findings): void {
  for (const [{ body, source }, owners] of graph.widgets) {
    // Whoever holds a widget may read its slots, or give it another `run`.
    if (body === undefined || (body.isHeld && /\.(?:slots|slotList|renderSlot|run)\b/.test(source.text))) continue;
    const all = Array.from(owners, (owner) => widgets.get(owner)!);
    const widget = [...owners][0]!.type.name;
    if (body.hasText && !all.some(({ mayReadBody }) => mayReadBody))
      findings.error(errors.MULLION_UNUSED_BODY(widget), source, body.start.at);
    if (body.fills.length === 0 || all.some(({ open, onlyEscapes }) => open && !onlyEscapes)) continue;
    // Code that cannot be seen may read any slot, so there only a slip for a declared name is reported.
    const isWhole = !all.some(({ open }) => open);
    const listed = isWhole
      ? []
      : [...owners].flatMap(({ type }) => [...((type.Class && listedSlotsOf(type.Class))?.keys() ?? [])]);
    const known = new Set([...all.flatMap(({ reads }) => reads.map(({ name }) => name)), ...listed]);
    for (const { text, at } of body.fills.map(({ name }) => name)) {
      const isLost = !known.has(text) && (isWhole || (text.length > 1 && nearest(text, listed) !== undefined));
      if (isLost && !findings.hasErrorIn(source, at, at))
        findings.error(errors.MULLION_UNUSED_SLOT(widget, text, suggest(text, known)), source, at);
    }
  }
  checkDeclaredReads(graph, findings);
}

function checkDeclaredReads({ views }: Graph, findings: Findings): void {
  for (const [{ script, source, declaration }, { owners, originals }] of views) {
    const widgets = [...owners].filter((owner) => owner?.kind === 'widget');
    if (widgets.length === 0 || widgets.length < owners.size) continue;
    const tagged = [declaration, ...Array.from(originals, (each) => each?.declaration)].map((each) => each?.slots);
    const ownNames = tagged.at(-1)?.size ? tagged.flatMap((slots) => [...(slots?.keys() ?? [])]) : undefined;
    const lists = widgets.map(({ type }) => (type.Class ? slotsOfClass(type.Class)?.keys() : ownNames));
    if (lists.includes(undefined)) continue;
    const declared = lists.flatMap((names) => [...names!]);
    for (const { name, node } of readsOfView(script.tree).reads) {
      if (
        declared.includes(name) ||
        !/\bthis\.\w+\W{1,3}$/.test(script.code.slice(Math.max(0, node.start - 20), node.start))
      )
        continue;
      const error = errors.MULLION_UNKNOWN_SLOT(widgets[0]!.type.name, name, suggest(name, declared));
      findings.error(error, source, script.sourceOffset(node.start));
    }
  }
}
