import { MullionError } from '../../core/errors.js';
import { errors } from '../errors.js';
import { EscapingRules } from '../rules.js';
import { chooseEscaper } from './choose-escaper.js';
import { editsOf } from './edits.js';
import { explore, type Visit } from './explore.js';
import type { EscapingOptions, Flow, OutputFlow, Plan, Step, Syntax, TextFlow } from './flow.js';
import { isAmongAttributes } from './nonce.js';
import { isAssetUrl } from './pass-output.js';
import { describe } from './escape-context.js';

/**
 * Chooses the escaper for each output of a `document` flow. A template that cannot be made safe gets a `MullionError`
 * with an `at` property.
 */
export function planEscaping(flow: Flow, syntax: Syntax, options: EscapingOptions): Plan {
  if (syntax !== 'html') return planWithoutContext(syntax === 'xml' ? 'text' : 'raw');
  const rules = new EscapingRules(options);
  const { visits, unreached, endings } = explore(flow, rules);

  const steps = new Map<Flow, Step[]>();
  // Outputs come first, since theirs are the errors that say most.
  for (const kind of ['output', 'text']) {
    for (const [node, ways] of visits) {
      if (node.kind !== kind || node.kind === 'probe') continue;
      try {
        steps.set(node, node.kind === 'text' ? textSteps(node, ways, rules) : outputSteps(node, ways, rules));
      } catch (error) {
        if (!(error instanceof MullionError)) throw error;
        if (!unreached.has(node)) throw Object.assign(error, { at: node.at });
        steps.set(node, node.kind === 'text' ? [{ kind: 'markup', text: node.text }] : [failingValue(error)]);
      }
    }
  }

  // Nothing ends a <plaintext>, and nothing after it is markup.
  const open = endings.find(
    ({ state }) => state.element !== 'plaintext' && (state.mode !== 'text' || state.inside === 'title'),
  );
  if (open !== undefined)
    throw Object.assign(errors.MULLION_UNCLOSED_MARKUP(describe(open.state)), { at: open.openedAt });

  return {
    steps: (node) => steps.get(node) ?? [],
    context: (node) => [...new Set(visits.get(node)?.map(({ state }) => describe(state)))].sort().join(' or '),
  };
}

function planWithoutContext(escape: 'text' | 'raw'): Plan {
  return {
    steps: (node) => [
      node.kind === 'text' ? { kind: 'markup', text: node.text } : { kind: 'value', escape: node.raw ? 'raw' : escape },
    ],
    context: () => 'text',
  };
}

function textSteps({ text }: TextFlow, visits: Visit[], rules: EscapingRules): Step[] {
  const steps: Step[] = [];
  let from = 0;
  for (const edit of editsOf(visits, rules)) {
    if (edit.offset > from) steps.push({ kind: 'markup', text: text.slice(from, edit.offset) });
    steps.push(...edit.steps);
    from = edit.offset + edit.skip;
  }
  if (from < text.length) steps.push({ kind: 'markup', text: text.slice(from) });
  return steps;
}

function outputSteps(output: OutputFlow, visits: Visit[], rules: EscapingRules): Step[] {
  const escape = chooseEscaper(output, visits, rules);
  const mayBeFirst = !output.raw && visits.some(({ landing }) => landing.dropsLineBreak);
  const inCodeTag = visits.some(
    ({ landing, trail }) => trail.code?.facts.has('noNonce') === false && isAmongAttributes(landing),
  );
  const hasIntegrity = visits.some(
    ({ landing, trail }) => isAssetUrl(landing) && trail.undecided?.facts.has('integrity'),
  );
  const value: Step = { kind: 'value', escape, mayBeFirst, inCodeTag, hasIntegrity };
  return [...editsOf(visits, rules).flatMap((edit) => edit.steps), value];
}

/** For an output that seems never to run, and could not be made safe if it did. */
function failingValue(error: MullionError): Step {
  return {
    kind: 'value',
    escape: () => {
      throw error;
    },
  };
}
