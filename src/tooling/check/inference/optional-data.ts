import type { ControllerOwner } from '../classes/owners.js';
import { type DataFlow, localsOf } from '../data.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import type { Edge, Graph } from '../names/graph.js';
import type { Reference } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';
import { placeOf } from './callers.js';

/** Reports a name that only some callers pass, where every render of the view reads it as if all did. */
export function checkOptionalData(graph: Graph, data: DataFlow, findings: Findings): void {
  for (const view of graph.views.keys()) {
    if (data.declarerOf(view) || !findings.wants(view.source.file)) continue;
    for (const [name, { at, isCertain }] of view.reads.needs) {
      // A read that is behind a condition may be for the callers that do pass it.
      if (!isCertain || data.assigned.has(name) || !data.givenTo(view).names.has(name)) continue;
      const call = callWithout(name, view, graph, data);
      if (call !== undefined)
        findings.infer(errors.MULLION_OPTIONAL_DATA(name, placeOf(call.source, call.names[0]!.at)), view.source, at);
    }
  }
}

/** A call that is sure to bring a view about without a name. */
function callWithout(name: string, start: ViewFile, graph: Graph, flow: DataFlow): Reference | undefined {
  /** Each view that passes its data on, and whether it must be a page for that, since a controller's layout is next. */
  const ahead = new Map([[start, false]]);
  for (const [view, mustBePage] of ahead) {
    const usage = graph.usage(view);
    if (view.reads.addsData || flow.declarerOf(view) || localsOf(usage).includes(name)) continue;
    for (const edge of usage.edges.values()) {
      const { reference, from } = edge;
      if (mayPass(edge, name) || (mustBePage && reference?.kind !== 'page')) continue;
      if (from === undefined) {
        if (reference !== undefined) return reference;
      } else if (reference === undefined) {
        const owners = [...graph.usage(from).owners];
        if (!ahead.has(from) && owners.every((owner) => owner?.kind === 'controller' && keepsItsLayout(owner)))
          ahead.set(from, true);
      } else {
        const { names, open } = flow.givenTo(from);
        const isHeld = names.has(name) || open || flow.declarerOf(from)?.declaration.params.has(name);
        if (!isHeld) return reference;
        const [call] = [...from.references].find(([, each]) => each === reference)!;
        if (!ahead.has(from) && from.reads.isCertain(call)) ahead.set(from, false);
      }
    }
  }
  return undefined;
}

function mayPass({ data, extra = [], open }: Edge, name: string): boolean {
  return open === true || data.open || extra.includes(name) || data.keys.some(({ text }) => text === name);
}

/** An action that chooses another layout, or none, may be the one that leaves the name out. */
function keepsItsLayout({ class: { references }, layout }: ControllerOwner): boolean {
  return references.every(({ kind, names }) => kind !== 'layout' || (names.length === 1 && names[0]!.text === layout));
}
