import { words } from '../elements.js';
import { errors } from '../errors.js';
import { escapeAttribute } from '../escapers/markup.js';
import { type Escaper, warn } from '../output.js';
import type { Visit } from './explore.js';
import type { Flow, OutputFlow, Step, TextFlow } from './flow.js';
import { type Form, hasOwnText, isOnly } from './forms.js';
import type { Neighbours } from './neighbours.js';
import { inValue, type State } from './state.js';

// A browser heeds only whether a boolean attribute is there, so disabled="false" disables.

const ON_ANY_ELEMENT = words('autofocus hidden inert itemscope popover');
const ON_STANDARD_ELEMENTS = words(`allowfullscreen async autoplay capture checked controls crossorigin default defer
  disabled disablepictureinpicture disableremoteplayback download formnovalidate ismap loop multiple muted nomodule
  novalidate open playsinline readonly required reversed selected`);
/** These also take text, and an empty one turns them on. */
const TAKES_TEXT = words('capture crossorigin download popover');

const OFF = new Set<unknown>([false, null, undefined, 0, 0n, NaN, 'false', '0']);

/** A custom element decides for itself what its attributes mean. */
function isInBoolean(state: State): boolean {
  const { attribute, element, content } = state;
  if (!inValue(state) || content.kind !== 'plain') return false;
  return ON_ANY_ELEMENT.has(attribute) || (ON_STANDARD_ELEMENTS.has(attribute) && !element.includes('-'));
}

/**
 * If an output is the whole value of a boolean attribute, moves the attribute's name and quotes out of the static text
 * and into the output's escaper, which can then leave all of it out.
 */
export function makeSwitch(
  output: OutputFlow,
  visits: Visit[],
  neighbours: Neighbours,
  steps: Map<Flow, Step[]>,
): void {
  const { attribute, mode } = visits[0]!.landing;
  const isAlike = ({ state, landing }: Visit): boolean =>
    isInBoolean(landing) && landing.attribute === attribute && landing.mode === mode && state.mode !== 'unquoted';
  if (output.raw || !visits.every(isAlike)) return;
  const [before, after] = [neighbours.only(output, 'before'), neighbours.only(output, 'after')];
  if (before?.kind !== 'text' || after?.kind !== 'text') return;

  const [head, tail] = [steps.get(before)!, steps.get(after)!];
  const [last, first] = [head.at(-1), tail[0]];
  const quote = mode === 'singleQuoted' ? "'" : '"';
  const written = mode === 'unquoted' ? '' : quote;
  if (last?.kind !== 'markup' || first?.kind !== 'markup' || !first.text.startsWith(quote)) return;
  const name = new RegExp(`(^|\\s)(${attribute}\\s*=\\s*)${written}$`, 'i').exec(last.text.slice(-80));
  const rest = after.text.slice(written.length);
  // Without this attribute, a "=" would give a value to the one before it.
  if (name === null || /^\s*=/.test(rest)) return;

  const opening = (/^[\s>]/.test(rest) ? name[1]! : '') + name[2]!;
  head[head.length - 1] = { kind: 'markup', text: last.text.slice(0, -(opening.length + written.length)) };
  tail[0] = { kind: 'markup', text: first.text.slice(1) };
  const isOff = offTest(attribute, output.forms?.() ?? []);
  const escape: Escaper = (value, report) =>
    isOff(value, report) ? '' : opening + quote + escapeAttribute(value) + quote;
  steps.set(output, [{ kind: 'value', escape }]);
}

function offTest(attribute: string, forms: readonly Form[]): (...args: Parameters<Escaper>) => boolean {
  if (TAKES_TEXT.has(attribute)) return (value) => value === false;
  // In `on ? 'checked' : ''` the empty string means off, and in `on ? '' : null` it means on.
  if (forms.some((form) => hasOwnText(form) || isOnly(form, 'falsy'))) return (value) => value === '' || OFF.has(value);
  if (forms.some((form) => form.length === 0)) {
    const isOn = forms.every((form) => form.length === 0 || isOnly(form, 'scalar'));
    return (value) => OFF.has(value) || (value === '' && !isOn);
  }
  return (value, report) => {
    if (value === '') warn(report, errors.MULLION_ALWAYS_ON(attribute));
    return OFF.has(value);
  };
}

/** The name of a boolean attribute that this text closes, if a branch fills it as in `checked="<% if … %>checked<% } %>"`. */
export function switchedByBranch(text: TextFlow, visits: Visit[], neighbours: Neighbours): string | undefined {
  const { state } = visits[0]!;
  if (!isInBoolean(state) || TAKES_TEXT.has(state.attribute) || !/^["']/.test(text.text)) return undefined;
  const before = neighbours.text(text, 'before');
  const isEmpty = (piece: string): boolean => /=\s*["']$/.test(piece);
  return before.some(isEmpty) && !before.every(isEmpty) ? state.attribute : undefined;
}
