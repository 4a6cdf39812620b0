import type { Flow, ScopeFlow } from '../../../html/context/flow.js';
import { memberName } from '../../../view/compiler/syntax/syntax-tree.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import type { Literal } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';

/** Code that runs as a whole or not at all: a branch's arm, a loop's body or a function's. */
interface Arm {
  outer: Arm | undefined;
  repeats: boolean;
}

/** Reports an id that is sure to be repeated: whenever one use of it is printed, so is another. */
export function checkIds(view: ViewFile, ids: ReadonlyMap<Flow, Literal[]>, findings: Findings): void {
  const { source, script, functions } = view;
  const calledByHand = [...functions.helpers.keys()].filter((fn) => {
    const receiver = script.tree.receiverOf(fn);
    return receiver === undefined || !['forEach', 'map'].includes(memberName(receiver.callee) ?? '');
  });
  const notLoops = new Set(calledByHand.map(({ start }) => script.sourceOffset(start)));
  const seen: (Literal & { arm: Arm })[] = [];
  const byId = new Map<string, Set<(typeof seen)[number]>>();
  /** How many ids had been seen when each scope began. */
  const entered = new Map<ScopeFlow, number>();

  const note = (id: Literal, arm: Arm): void => {
    const uses = byId.get(id.text) ?? new Set();
    const first = [...uses].slice(0, 100).find((use) => isWithin(arm, use.arm) || isWithin(use.arm, arm));
    if (first || arm.repeats)
      findings.warn(errors.MULLION_REPEATED_ID(id.text, first && source.describe(first.at)), source, id.at);
    seen.push({ ...id, arm });
    byId.set(id.text, uses.add(seen.at(-1)!));
  };
  /** What led up to a jump does not meet what the jump skips. */
  const leave = (arm: Arm, from: number): void => {
    while (seen.length > from && isWithin(seen.at(-1)!.arm, arm)) byId.get(seen.at(-1)!.text)!.delete(seen.pop()!);
  };
  const visit = (flow: Flow, arm: Arm): void => {
    if (flow.kind === 'sequence') for (const step of flow.steps) visit(step, arm);
    else if (flow.kind === 'branch') for (const each of flow.arms) visit(each, { outer: arm, repeats: false });
    else if (flow.kind === 'document') visit(flow.body, { outer: arm, repeats: false });
    else if (flow.kind === 'loop')
      visit(flow.body, { outer: arm, repeats: !notLoops.has(flow.at) && !jumps(flow.body) });
    else if (flow.kind === 'scope') {
      entered.set(flow, seen.length);
      visit(flow.body, arm);
    } else if (flow.kind === 'jump') leave(arm, entered.get(flow.to) ?? 0);
    else if (flow.kind === 'stop') leave(arm, 0);
    else for (const id of ids.get(flow) ?? []) note(id, arm);
  };
  visit(view.flow.root, { outer: undefined, repeats: false });
}

function isWithin(inner: Arm | undefined, outer: Arm): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.outer, outer));
}

/** Whether a loop's body may skip a turn, or end the loop. */
function jumps(flow: Flow): boolean {
  if (flow.kind === 'sequence') return flow.steps.some(jumps);
  if (flow.kind === 'branch') return flow.arms.some(jumps);
  return flow.kind === 'jump' || (flow.kind === 'scope' && jumps(flow.body));
}
