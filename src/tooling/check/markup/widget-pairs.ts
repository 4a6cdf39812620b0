import type { CallExpression } from 'acorn';
import type { Flow } from '../../../html/context/flow.js';
import type { Node } from '../../../view/compiler/syntax/syntax-tree.js';
import { errors as viewErrors } from '../../../view/errors.js';
import { errors } from '../../../widgets/errors.js';
import type { Findings } from '../findings.js';
import { literalsIn } from '../views/references.js';
import type { ViewFile } from '../views/view-file.js';
import { findUnpaired, type Mark } from './pairs.js';

const ROLES = new Map<string, Mark['role']>([
  ['beginWidget', 'start'],
  ['endWidget', 'end'],
  ['slot', 'inside'],
]);

/** Reports a `beginWidget` without its `endWidget`, and an `endWidget` or `slot` without a `beginWidget`. */
export function checkWidgetPairs(view: ViewFile, findings: Findings): void {
  const { script, names, flow, source } = view;
  const marks = new Map<Flow, Mark[]>();
  for (const [call, { name }] of names.directives) {
    const role = ROLES.get(name.replace('this.', ''));
    if (role === undefined) continue;
    if (role === 'inside' && isInBodyArgument(call, view)) continue;
    if (runsElsewhere(call, view)) {
      if (role === 'inside') continue;
      return;
    }
    const [argument] = (call as CallExpression).arguments;
    const [literal] = role !== 'inside' && argument?.type === 'Literal' ? literalsIn(argument, script) : [];
    // An alias may be another name for the same widget.
    const widget = literal?.text.startsWith('@') ? undefined : literal?.text;
    marks.set(flow.probes.get(call)!, [{ role, name: widget, at: script.sourceOffset(call.start) }]);
  }
  if (marks.size === 0) return;

  const { unclosed, stray, crossed } = findUnpaired(flow.root, (piece) => marks.get(piece) ?? []);
  for (const end of stray) {
    const open = end.name === undefined ? -1 : unclosed.findLastIndex(({ at }) => at < end.at);
    if (open !== -1) crossed.push([end, unclosed.splice(open, 1)[0]!]);
    else findings.error(errors.MULLION_NO_OPEN_WIDGET(end.role === 'end' ? 'endWidget' : 'slot'), source, end.at);
  }
  for (const { name, at } of unclosed)
    findings.error(viewErrors.MULLION_WIDGET_LEFT_OPEN(name ?? 'This widget'), source, at);
  for (const [end, { name = 'another widget', at }] of crossed) {
    findings.error(errors.MULLION_CROSSED_WIDGETS(end.name!, name, source.describe(at)), source, end.at);
  }
}

/** Whether a call is in the function that `widget()` is given as its body. */
function isInBodyArgument(node: Node, view: ViewFile): boolean {
  const { tree } = view.script;
  const fn = tree.enclosingFunction(node);
  if (fn === undefined) return false;
  if (!view.functions.bodies.has(fn)) return isInBodyArgument(fn, view);
  return view.names.directives.get(tree.receiverOf(fn)!)?.name.replace('this.', '') === 'widget';
}

/** Whether a call is in a function that is not run where it is written. */
function runsElsewhere(node: Node, view: ViewFile): boolean {
  const fn = view.script.tree.enclosingFunction(node);
  if (fn === undefined || view.functions.bodies.has(fn)) return false;
  return view.script.tree.receiverOf(fn) === undefined || runsElsewhere(fn, view);
}
