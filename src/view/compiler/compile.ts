import { compileFunction } from 'node:vm';
import { OWN_VIEW_MARK } from '../../core/stack.js';
import { StaticText } from '../../html/bytes/static-text.js';
import type { EscapingOptions, Flow, Syntax } from '../../html/context/flow.js';
import { planEscaping } from '../../html/context/plan.js';
import type { Report } from '../../html/output.js';
import { isMullions } from '../files/view-roots.js';
import type { Source } from './source.js';
import { type LiteralCall, literalCalls } from './emit/directive-calls.js';
import { blamingOpenTags, withinStack } from './compile-failures.js';
import { type Analysis, Emitter } from './emit/emit.js';
import { FlowBuilder } from './analysis/flow.js';
import { checkFunctionsAsText } from './analysis/function-text.js';
import { MarkupFunctions } from './analysis/markup-functions.js';
import type { ParseOptions } from './syntax/parse.js';
import { findPartUses, type PartUses } from './analysis/part-calls.js';
import { checkPartRivals } from './analysis/part-rivals.js';
import { onlyPrints } from './analysis/plain-views.js';
import { Names } from './analysis/scope.js';
import type { Mistake, Script } from './syntax/script.js';
import type { CodeElement, Vocabulary } from './vocabulary.js';
import { readScript } from './widget-tags/read-script.js';

export type CompileOptions = ParseOptions & EscapingOptions & Vocabulary;

export interface Compiled {
  /** Takes the template's frame, and writes to the current output. It returns a promise if the template awaits. */
  run: (this: unknown, frame: object) => unknown;
  /** Whether it may return before its code has run: it awaits, returns a value, or has to wait for `$user`. */
  mayWait: boolean;
  needsUser: boolean;
  /** Whether it may set something on the page, or fill a block. */
  mayChangePage: boolean;
  /** Its calls of directives whose first argument is a string literal. */
  literalCalls: readonly LiteralCall[];
  /** Whether it only prints values: it has no function, landmark or call, other than of the likes of `$t`. */
  isPlain: boolean;
  /** The only names that it reads of its data. Undefined if it uses `it`, or a directive that could hand the data on. */
  dataNames: readonly string[] | undefined;
  /** Whether it mentions an attribute that the client script acts on, and whether `data-method` is among them. */
  needsClient: boolean;
  needsToken: boolean;
  mistakes: readonly Mistake[];
  parts: PartUses;
  /** Where in the source an error was thrown, if its stack trace tells. */
  offsetOf(error: unknown): number | undefined;
}

/** What the name of generated code starts with, in a stack trace. */
export const GENERATED_FILE = 'mullion-template-';

const CLIENT_ATTRIBUTES = /\bdata(?:-|:\s*\{\s*)(?:confirm|method)\b/;
const METHOD_ATTRIBUTE = /\bdata(?:-|:\s*\{[^{}]{0,500})method\b/;

/** A map of more code would take too much memory. An error in it is located by its statement. */
const LONGEST_MAPPED = 300_000;

const nowhere = (): undefined => undefined;

const isData = (name: string): boolean => !name.startsWith('$') && name !== 'undefined';

const isEjsData = (name: string): boolean => name !== '$$' && name !== 'undefined';

let compiled = 0;

/** Source to JavaScript: parse, resolve the names, choose the escapers, emit. Its errors have an `at`. */
export function translate(
  source: Source,
  syntax: Syntax,
  options: CompileOptions,
  reporter: (at: number) => Report,
): Analysis & { emitter: Emitter } {
  const read = (): Script => readScript(source, syntax, options);
  const script = options.dialect === 'ejs' ? read() : blamingOpenTags(source.text, options.tags, read);
  return withinStack(script, () => {
    const names = new Names(script, options);
    const functions = new MarkupFunctions(script, names);
    const flow = new FlowBuilder(script, names, functions);
    const plan = planEscaping(options.within ? inside(options.within, flow.root) : flow.root, syntax, options);
    functions.checkContexts(plan, flow.probes);
    checkFunctionsAsText(script, names);
    checkPartRivals(script, names);
    for (const { error, at } of plan.mistakes) script.note(error, at);
    const analysis = { source, script, names, functions, flow, plan };
    return { ...analysis, emitter: new Emitter(analysis, options, reporter) };
  });
}

/** A flow between the tags of an element, which are read but never printed. */
function inside(element: CodeElement, root: Flow): Flow {
  if (root.kind !== 'document') return root;
  const [start, end] = [`<${element}>`, `\n</${element}>`].map((text): Flow => ({ kind: 'text', text, at: 0 }));
  return { ...root, body: { kind: 'sequence', steps: [start!, root.body, end!] } };
}

/** Makes a function of what `translate` gives. */
export function compile(...input: Parameters<typeof translate>): Compiled {
  const [{ text }, syntax] = input;
  const filename = `${GENERATED_FILE}${++compiled}${isMullions(input[0].file) ? OWN_VIEW_MARK : ''}`;
  const { emitter, names, script, flow, plan } = translate(...input);
  const link = withinStack(script, () =>
    compileFunction(emitter.code.toString(), ['$$values', '$$Text'], { filename }),
  );
  const needsUser = names.undeclared.has('$user');
  // An application that comes from EJS has its own scripts for such attributes, and its data may have any name.
  const isEjs = script.dialect === 'ejs';
  const needsClient = !isEjs && syntax === 'html' && CLIENT_ATTRIBUTES.test(text);
  return {
    run: (link as (...args: unknown[]) => Compiled['run'])(emitter.constants.values, StaticText),
    mayWait: emitter.awaits || needsUser || script.tree.returnsValue(),
    needsUser,
    mayChangePage: ['$page', 'block', 'appendBlock', 'prependBlock'].some((name) => names.undeclared.has(name)),
    literalCalls: literalCalls(names, (call) => plan.context(flow.probes.get(call)!)),
    isPlain: !emitter.hasLandmarks && onlyPrints(script.tree),
    dataNames:
      names.directives.size > 0 || names.undeclared.has('it')
        ? undefined
        : [...names.undeclared, ...flow.forms.variables.startAsData].filter(isEjs ? isEjsData : isData),
    needsClient,
    needsToken: needsClient && METHOD_ATTRIBUTE.test(text),
    mistakes: script.mistakes,
    parts: findPartUses(script, names),
    offsetOf: script.code.length > LONGEST_MAPPED ? nowhere : offsetFinder(filename, input),
  };
}

/** The map back to the source is large and seldom needed, so it is made anew when something first throws. */
function offsetFinder(filename: string, input: Parameters<typeof translate>): Compiled['offsetOf'] {
  let map: SourceMap | undefined;
  const position = new RegExp(`${filename}:(\\d+):(\\d+)`);
  return (error) => {
    const found = error instanceof Error ? position.exec(String(error.stack)) : null;
    if (found === null) return undefined;
    map ??= sourceMap(translate(...input));
    return map(Number(found[1]) - 1, Number(found[2]) - 1);
  };
}

type SourceMap = (line: number, column: number) => number | undefined;

function sourceMap({ script, emitter }: { script: Script; emitter: Emitter }): SourceMap {
  const { mappings } = emitter.code.generateDecodedMap({ hires: 'boundary' });
  const lineStarts = [0, ...Array.from(script.code.matchAll(/\n/g), ({ index }) => index + 1)];
  return (line, column) => {
    const segment = mappings[line]?.findLast(([generated]) => generated <= column);
    if (segment === undefined || segment.length === 1) return undefined;
    return script.sourceOffset(lineStarts[segment[2]]! + segment[3]);
  };
}
