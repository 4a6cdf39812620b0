import { inspect } from 'node:util';
import { errors as coreErrors, MullionError } from '../../core/errors.js';
import { isOwnFrame, readStack } from '../../core/stack.js';
import { errors } from '../errors.js';
import { putInOwnWords } from '../compiler/own-words.js';
import type { Position, Source } from '../compiler/source.js';

/** A view, layout or widget on the way to an error, with the position of the call that rendered it, if a template did. */
export interface ChainLink extends Partial<Position> {
  kind: 'view' | 'layout' | 'widget';
  name: string;
}

export type Label = Pick<ChainLink, 'kind' | 'name'>;

/** An offset in a template. */
export interface SourcePoint {
  readonly source: Source;
  readonly at: number;
}

export interface Step {
  label: Label;
  call: SourcePoint | undefined;
}

const STEPS_SHOWN = 12;

/** Anything that goes wrong in a template, when it compiles or when it runs. What was thrown is the `cause`. */
export class TemplateError extends MullionError implements Position {
  override name = 'TemplateError';
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** What led here, outermost first. */
  readonly chain: ChainLink[];

  /** @internal */
  constructor(cause: unknown, source: Source, at: number, steps: Step[] = []) {
    const { code, message } = explain(cause);
    const parts = [`${code}  ${source.describe(at)}\n${message}`, source.text && source.excerpt(at), trail(steps)];
    super(code, parts.filter(Boolean).join('\n\n'), { cause });
    ({ file: this.file, line: this.line, column: this.column } = source.position(at));
    this.chain = steps.map(({ label, call }) => ({
      kind: label.kind,
      name: label.name,
      ...call?.source.position(call.at),
    }));
  }
}

function explain(thrown: unknown): MullionError {
  if (thrown instanceof MullionError) return thrown;
  putInOwnWords(thrown);
  return isCircle(thrown) ? coreErrors.MULLION_CIRCULAR_DATA() : errors.MULLION_RUNTIME(describe(thrown));
}

/** Looking for circles in advance would slow every page, so they are known by how Mullion's own code fails on them. */
function isCircle(thrown: unknown): boolean {
  if (!(thrown instanceof Error) || !/^(?:Maximum call stack|Converting circular)/.test(thrown.message)) return false;
  const frames = readStack(thrown);
  if (thrown instanceof TypeError) return frames.slice(0, 1).some(isOwnFrame);
  // A site's own function that never ends may run out of stack inside a helper, but then it is among the callers.
  const isNative = /^\s+at Array\.flat /m.test(String(thrown.stack));
  return frames.length > 0 && (isNative || frames.every(isOwnFrame));
}

function describe(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.name === 'Error' ? thrown.message : `${thrown.name}: ${thrown.message}`;
  return `Something other than an Error was thrown: ${inspect(thrown, { depth: 1, maxStringLength: 200 })}`;
}

function trail(steps: Step[]): string {
  if (steps.length < 2) return '';
  const line = ({ label, call }: Step): string =>
    `  in ${label.kind} ${label.name}${call ? `, from ${call.source.describe(call.at)}` : ''}`;
  const innermostFirst = steps.toReversed();
  if (steps.length <= STEPS_SHOWN) return innermostFirst.map(line).join('\n');
  const [head, tail] = [innermostFirst.slice(0, STEPS_SHOWN / 2), innermostFirst.slice(-STEPS_SHOWN / 2)];
  return [...head.map(line), `  … ${steps.length - STEPS_SHOWN} more`, ...tail.map(line)].join('\n');
}
