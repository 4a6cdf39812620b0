import { compileFunction } from 'node:vm';
import type { EscapingOptions, Syntax } from '../../html/context/flow.js';
import { planEscaping } from '../../html/context/plan.js';
import type { Report } from '../../html/output.js';
import type { Frame } from '../frame.js';
import { Emitter } from './emit.js';
import { FlowBuilder } from './flow.js';
import { MarkupFunctions } from './markup-functions.js';
import { parse, type ParseOptions } from './parse.js';
import { Names, type Vocabulary } from './scope.js';
import { Script } from './script.js';

export type CompileOptions = ParseOptions & EscapingOptions & Vocabulary;

export interface Compiled {
  /** Writes to the frame's current output. It returns a promise if the template awaits. */
  run: (this: unknown, frame: Frame) => unknown;
  /** Where in the source an error was thrown, if its stack trace tells. */
  offsetOf(error: unknown): number | undefined;
}

let compiled = 0;

/** Source to function: parse, resolve the names, choose the escapers, emit. Its errors have an `at`. */
export function compile(
  source: string,
  syntax: Syntax,
  options: CompileOptions,
  reporter: (at: number) => Report,
): Compiled {
  const translate = (): { script: Script; emitter: Emitter } => {
    const script = new Script(parse(source, options));
    const names = new Names(script, options);
    const functions = new MarkupFunctions(script, names);
    const flow = new FlowBuilder(script, names, functions);
    const plan = planEscaping(flow.root, syntax, options);
    functions.checkContexts(plan, flow.probes);
    return { script, emitter: new Emitter({ script, names, functions, flow, plan }, options, reporter) };
  };

  const filename = `mullion-template-${++compiled}`;
  const { code, constants } = translate().emitter;
  const link = compileFunction(code.toString(), ['$$k'], { filename }) as (values: unknown[]) => Compiled['run'];

  // The map back to the source is large and seldom needed, so it is made anew when something first throws.
  let map: SourceMap | undefined;
  const position = new RegExp(`${filename}:(\\d+):(\\d+)`);
  return {
    run: link(constants.values),
    offsetOf(error) {
      const found = error instanceof Error ? position.exec(String(error.stack)) : null;
      if (found === null) return undefined;
      map ??= sourceMap(translate());
      return map(Number(found[1]) - 1, Number(found[2]) - 1);
    },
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
