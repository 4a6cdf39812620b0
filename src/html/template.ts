import { MullionError } from '../core/errors.js';
import { type Attrs, createAttrs } from './attributes.js';
import type { EscapingOptions, OutputFlow, Step, TextFlow } from './context/flow.js';
import { planEscaping } from './context/plan.js';
import { errors } from './errors.js';
import { type Html, Raw, raw } from './html.js';
import { Output, type Report } from './output.js';

/** A tag for template literals that escapes each value for the place where it lands. */
export interface HtmlTag {
  (strings: TemplateStringsArray, ...values: unknown[]): Html;
  /** Trusts a string as markup. Never give it text that came from a visitor. */
  raw: typeof raw;
  /** Merges objects into attributes, to be printed inside a tag. */
  attrs: Attrs;
}

type Action = (output: Output, values: unknown[]) => void;
type Render = (values: unknown[]) => Html;

export function createHtmlTag(options: EscapingOptions, warn: (message: string) => void): HtmlTag {
  const sites = new WeakMap<TemplateStringsArray, Render>();
  const tag = (strings: TemplateStringsArray, ...values: unknown[]): Html => {
    let render = sites.get(strings);
    if (render === undefined) sites.set(strings, (render = compile(piecesOf(strings), options, warn)));
    return render(values);
  };
  return Object.assign(tag, { raw, attrs: createAttrs(options) });
}

/** Builds markup, escaping each value for the place where it lands. */
export const html: HtmlTag = createHtmlTag({}, (message) => process.emitWarning(message));

function piecesOf(strings: TemplateStringsArray): string[] {
  // A parser of JSON or of a query can build an array with a `raw`, but not one that is hidden from enumeration.
  const descriptor = Array.isArray(strings) ? Object.getOwnPropertyDescriptor(strings, 'raw') : undefined;
  if (descriptor?.enumerable !== false) throw errors.MULLION_NOT_A_TEMPLATE();
  // A piece with an invalid escape, such as CSS's \2014, has only its raw form.
  return strings.raw.map((written, index) => strings[index] ?? written);
}

function compile(pieces: string[], options: EscapingOptions, warn: (message: string) => void): Render {
  const nodes: (TextFlow | OutputFlow)[] = [];
  let source = '';
  for (const text of pieces) {
    if (nodes.length > 0) {
      nodes.push({ kind: 'output', raw: false, at: source.length });
      source += '${…}';
    }
    nodes.push({ kind: 'text', text, at: source.length });
    source += text;
  }
  const near = (at: number): string => `In the html template, near: ${source.slice(Math.max(0, at - 40), at + 24)}`;
  const reportAt = (at: number): Report => {
    let warned = false;
    return (problem) => {
      if (!warned) warn(`${problem} ${near(at)}`);
      warned = true;
    };
  };

  try {
    const plan = planEscaping({ kind: 'document', body: { kind: 'sequence', steps: nodes }, at: 0 }, 'html', options);
    const steps = nodes.flatMap((node) => plan.steps(node).map((step) => ({ step, at: node.at })));
    return pieces.length === 1 ? () => new Raw(source) : link(steps, reportAt);
  } catch (error) {
    if (error instanceof MullionError && 'at' in error) error.message += `\n${near(Number(error.at))}`;
    throw error;
  }
}

/** Joins each run of static markup to the step after it. */
function link(steps: { step: Step; at: number }[], reportAt: (at: number) => Report): Render {
  const actions: Action[] = [];
  let markup = '';
  let count = 0;
  for (const { step, at } of steps) {
    if (step.kind === 'markup') markup += step.text;
    if (step.kind === 'markup' || step.kind === 'landmark' || step.kind === 'nonce') continue;
    const before = markup;
    const report = reportAt(step.kind === 'close' ? step.at : at);
    markup = '';
    if (step.kind === 'open') actions.push((output) => output.openGroup(before));
    else if (step.kind === 'contentStart') actions.push((output) => output.startContent(before));
    else if (step.kind === 'close') actions.push((output) => output.closeGroup(before, step.judge, report));
    else {
      const { escape, mayBeFirst } = step;
      const index = count++;
      if (mayBeFirst) actions.push((output, values) => (values[index] = output.keepLineBreak(values[index])));
      if (typeof escape === 'string') actions.push((output, values) => output.put(before, values[index]));
      else actions.push((output, values) => output.putEscaped(before, values[index], escape, report));
    }
  }
  return (values) => {
    const output = new Output();
    for (const action of actions) action(output, values);
    output.write(markup);
    return output.close();
  };
}
