import type { Plan } from '../../../html/context/flow.js';
import { asString } from '../../../html/phrase.js';
import type { Constants } from './constants.js';
import { PieceEmitter } from './emit-pieces.js';
import type { FlowBuilder } from '../analysis/flow.js';
import { findMessageParams, findMessagesAsStrings } from '../analysis/message-calls.js';
import { putInOwnWords } from '../own-words.js';
import type { Script } from '../syntax/script.js';
import type { Vocabulary } from '../vocabulary.js';
import { Wrappers } from './wrappers.js';

/** The code that goes round some of a template's own, and the declarations that it needs. */
export function wrapExpressions(
  { script, flow, plan }: { script: Script; flow: FlowBuilder; plan: Plan },
  constants: Constants,
  { withTagBodies }: Vocabulary,
): { wrappers: Wrappers; declarations: string } {
  const wrappers = new Wrappers();
  flow.dropped.watchCalls(wrappers, constants);

  const pieces = new PieceEmitter(flow.forms, wrappers, constants);
  for (const statement of script.markup.keys()) {
    const steps = plan.steps(flow.pieces.get(statement)!);
    if (steps.some((step) => step.kind === 'value' && typeof step.escape !== 'string' && step.escape.readsPieces))
      pieces.output(script.assignmentOf(statement).right);
  }

  for (const params of findMessageParams(script.tree))
    wrappers.add(params, `${constants.name(withTagBodies, 'withTagBodies')}($$f,(`, '))');
  for (const call of findMessagesAsStrings(script.tree))
    wrappers.add(call, ` ${constants.name(asString, 'asString')}(`, ')');

  for (const node of script.tree.nodes) {
    if (node.type === 'CatchClause' && node.param?.type === 'Identifier')
      wrappers.add(node.body, `{${constants.name(putInOwnWords, 'reword')}(${node.param.name});`, '}');
  }
  return { wrappers, declarations: pieces.declarations };
}
