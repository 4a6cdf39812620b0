import { MullionError } from '../../core/errors.js';
import { errors } from '../errors.js';
import { EscapingRules } from '../rules.js';
import { makeSwitch, switchedByBranch } from './boolean-attributes.js';
import { takesMarkup } from './choose-ejs.js';
import { chooseEscaper } from './choose-escaper.js';
import { editsOf } from './edits.js';
import { type Exploration, explore, type Visit } from './explore.js';
import type { EscapingOptions, Flow, OutputFlow, Plan, Step, Syntax } from './flow.js';
import { findJoiningBreaks } from './line-breaks.js';
import { isAmongAttributes } from './nonce.js';
import type { Surroundings } from './output-site.js';
import { isAssetUrl } from './pass-output.js';
import { findComparedToWords } from './script-forms.js';
import { describe } from './escape-context.js';

/**
 * Chooses the escaper for each output of a `document` flow. A template that cannot be made safe gets a `MullionError`
 * with an `at` property.
 */
export function planEscaping(flow: Flow, syntax: Syntax, options: EscapingOptions): Plan {
  if (syntax === 'txt') return planWithoutContext('raw', new Set());
  const rules = new EscapingRules(options);
  if (syntax === 'xml') return planWithoutContext('text', breaksInTags(flow, rules));

  const trimmed = explore(flow, rules);
  const kept = findJoiningBreaks(trimmed, false);
  if (kept.size === 0) return planHtml(trimmed, kept, rules);
  try {
    return planHtml(explore(flow, rules, kept), kept, rules);
  } catch (error) {
    // A template that is sound only when it is trimmed in full relies on that.
    try {
      return planHtml(trimmed, new Set(), rules);
    } catch {
      throw error;
    }
  }
}

function planHtml(exploration: Exploration, keptBreaks: ReadonlySet<Flow>, rules: EscapingRules): Plan {
  const { visits, unreached, endings, neighbours } = exploration;
  const steps = new Map<Flow, Step[]>();
  const mistakes: Plan['mistakes'] = [];
  let compared: Set<string> | undefined;
  let hasSink: boolean | undefined;
  const texts = (): string[] => [...visits.keys()].flatMap((node) => (node.kind === 'text' ? node.text : []));
  const comparedToWords = (): Set<string> => (compared ??= findComparedToWords(texts()));
  const writesMarkup = (): boolean => (hasSink ??= texts().some(takesMarkup));
  // Outputs come first, since theirs are the errors that say most.
  for (const [node, ways] of [...visits].sort(
    ([a], [b]) => Number(a.kind !== 'output') - Number(b.kind !== 'output'),
  )) {
    const note = (error: MullionError): void => void mistakes.push({ error, at: node.at });
    const text = node.kind === 'text' ? node.text : keptBreaks.has(node) ? '\n' : undefined;
    try {
      if (text !== undefined) steps.set(node, textSteps(text, ways, rules));
      if (node.kind === 'output') {
        const before = (): string[] => neighbours.text(node, 'before');
        const after = (): string[] => neighbours.text(node, 'after');
        let forms: ReturnType<Surroundings['forms']> | undefined;
        steps.set(
          node,
          outputSteps(node, ways, {
            rules,
            before,
            after,
            note,
            comparedToWords,
            writesMarkup,
            forms: () => (forms ??= node.forms?.() ?? []),
          }),
        );
      }
      const attribute = node.kind === 'text' ? switchedByBranch(node, ways, neighbours) : undefined;
      if (attribute !== undefined) note(errors.MULLION_ALWAYS_ON(attribute));
    } catch (error) {
      if (!(error instanceof MullionError)) throw error;
      if (node.kind === 'output' && node.isImplied) {
        note(error);
        steps.set(node, [{ kind: 'value', escape: () => '' }]);
      } else if (!unreached.has(node)) throw Object.assign(error, { at: node.at });
      else steps.set(node, text === undefined ? [failingValue(error)] : [{ kind: 'markup', text }]);
    }
  }
  for (const [node, ways] of visits) if (node.kind === 'output') makeSwitch(node, ways, neighbours, steps);

  // Nothing ends a <plaintext>, and nothing after it is markup.
  const open = endings.find(
    ({ state }) => state.element !== 'plaintext' && (state.mode !== 'text' || state.inside === 'title'),
  );
  if (open !== undefined)
    throw Object.assign(errors.MULLION_UNCLOSED_MARKUP(describe(open.state)), { at: open.openedAt });

  return {
    steps: (node) => steps.get(node) ?? [],
    context: (node) => [...new Set(visits.get(node)?.map(({ state }) => describe(state)))].sort().join(' or '),
    mayBeFirst: (node) => visits.get(node)?.some(({ state }) => state.dropsLineBreak) ?? false,
    isPlainText: false,
    mistakes,
  };
}

/** XML is read as HTML to find its tags. That may fail, since nothing else depends on it. */
function breaksInTags(flow: Flow, rules: EscapingRules): Set<Flow> {
  try {
    return findJoiningBreaks(explore(flow, rules), true);
  } catch (error) {
    if (error instanceof MullionError) return new Set();
    throw error;
  }
}

function planWithoutContext(escape: 'text' | 'raw', keptBreaks: ReadonlySet<Flow>): Plan {
  return {
    steps(node) {
      if (node.kind === 'text') return [{ kind: 'markup', text: node.text }];
      if (node.kind === 'output') return [{ kind: 'value', escape: node.raw ? 'raw' : escape }];
      if (escape === 'raw') return node.endsLine ? [{ kind: 'endLine' }] : [];
      return keptBreaks.has(node) ? [{ kind: 'markup', text: '\n' }] : [];
    },
    context: () => 'text',
    mayBeFirst: () => false,
    isPlainText: escape === 'raw',
    mistakes: [],
  };
}

function textSteps(text: string, visits: Visit[], rules: EscapingRules): Step[] {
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

function outputSteps(output: OutputFlow, visits: Visit[], around: Surroundings): Step[] {
  const escape = chooseEscaper(output, visits, around);
  const mayBeFirst = !output.raw && visits.some(({ landing }) => landing.dropsLineBreak);
  const inCodeTag = visits.some(
    ({ landing, trail }) => trail.code?.facts.has('noNonce') === false && isAmongAttributes(landing),
  );
  const hasIntegrity = visits.some(
    ({ landing, trail }) => isAssetUrl(landing) && trail.undecided?.facts.has('integrity'),
  );
  const value: Step = { kind: 'value', escape, mayBeFirst, inCodeTag, hasIntegrity };
  return [...editsOf(visits, around.rules).flatMap((edit) => edit.steps), value];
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
