import { MullionError } from '../core/errors.js';
import { type Attrs, createAttrs } from './attributes.js';
import type { EscapingOptions, OutputFlow, Step, TextFlow } from './context/flow.js';
import { planEscaping } from './context/plan.js';
import { errors } from './errors.js';
import { type Html, Raw, raw } from './html.js';
import { type Output, type Report, StringOutput } from './output.js';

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
    for (const { error, at } of plan.mistakes) reportAt(at)(`${error.code}: ${error.message}`);
    const steps = nodes.flatMap((node) => plan.steps(node).map((step) => ({ step, at: node.at })));
    const isStatic = pieces.length === 1 && steps.every(({ step }) => step.kind !== 'webRoot');
    return isStatic ? () => new Raw(source) : link(steps, reportAt);
  } catch (error) {
    if (error instanceof MullionError && 'at' in error) error.message += `\n${near(Number(error.at))}`;
    throw error;
  }
}

function link(steps: { step: Step; at: number }[], reportAt: (at: number) => Report): Render {
  let count = 0;
  const actions = steps.flatMap(({ step, at }): Action[] => {
    switch (step.kind) {
      case 'markup':
        return [(output) => output.write(step.text)];
      case 'open':
        return [(output) => output.openGroup()];
      case 'close': {
        const report = reportAt(step.at);
        return [(output) => output.closeGroup(step.judge, report)];
      }
      case 'contentStart':
        return [(output) => output.startContent()];
      case 'webRoot': {
        const report = reportAt(at);
        return [(output) => output.putWebRoot(undefined, report)];
      }
      case 'value':
        return [printValue(step, count++, reportAt(at))];
      default:
        // Landmarks and nonces belong to a page's own templates.
        return [];
    }
  });
  return (values) => {
    const output = new StringOutput();
    for (const action of actions) action(output, values);
    return output.close();
  };
}

function printValue({ escape, mayBeFirst }: Step & { kind: 'value' }, index: number, report: Report): Action {
  return (output, values) => {
    const value = mayBeFirst ? output.keepLineBreak(values[index]) : values[index];
    if (typeof escape === 'string') output.put(value);
    else output.putEscaped(value, escape, report);
  };
}
