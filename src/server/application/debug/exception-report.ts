import path from 'node:path';
import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';
import { pathBelow } from '../../../view/files/view-space.js';
import type { Position } from '../../../view/compiler/source.js';
import { TemplateError } from '../../../view/rendering/template-error.js';
import { causesOf } from '../pipeline/error-info.js';
import { type Excerpt, excerptOf } from './excerpt.js';
import { maskText } from '../../../services/log/secrets.js';
import { framesInsideTemplate, framesOf, syntaxErrorIn } from './stack.js';
import type { StackFrame } from '../../../core/stack.js';

interface Summary {
  /** One of Mullion's codes, or the error's name. */
  type: string;
  message: string;
}

/** An error as `system/exception` gets it: plain data, with its secrets masked. */
export interface ExceptionReport extends Summary {
  causes: Summary[];
  /** The code that threw, then the template that called it. */
  sources: Excerpt[];
  /** Innermost first. `from` is the position of the call. */
  chain: { kind: string; name: string; from: string | undefined }[];
  /** The site's frames, then all others. */
  stack: { name: string; where: string; isSite: boolean }[];
}

export function reportException(error: unknown, basePath: string): ExceptionReport {
  const show = (file: string): string => (path.isAbsolute(file) && pathBelow(basePath, file)) || file;
  const describe = ({ file, line, column }: Position): string => `${show(file)}:${line}:${column}`;
  const isSite = ({ file }: StackFrame): boolean => show(file) !== file && !show(file).includes('node_modules/');

  const links = causesOf(error);
  const located = links.find((link) => link instanceof TemplateError);
  const inTemplate = located && excerptOf(located, show(located.file));
  // A TemplateError's message repeats what the page shows, unless its source cannot be read.
  const thrown = links.filter((link) => link !== located || inTemplate === undefined);
  const isLoading = links.some((link) => link instanceof MullionError && link.code === 'MULLION_LOAD_FAILED');
  const stacks = thrown
    .filter((link) => link instanceof Error)
    .map((link) => ({ link, frames: [...(isLoading ? syntaxErrorIn(link) : []), ...framesOf(link)] }));
  // The deepest cause knows best where things went wrong, if it passed through the site at all.
  const { link, frames = [] } = stacks.findLast((stack) => stack.frames.some(isSite)) ?? stacks.at(-1) ?? {};
  const own = frames.filter(isSite);
  // Where a template failed, the code that merely rendered it is beside the point. An error of the compiler's has an `at`.
  const inner = !located || !link || isLoading ? frames : 'at' in link ? [] : framesInsideTemplate(link);
  const inCode = inner.find((frame) => isSite(frame) && /\.[cm]?[jt]s$/.test(frame.file));

  const [first, ...causes] = thrown.map(summarize);
  const tidy = (message: string): string => message.replaceAll(basePath + path.sep, '');
  return {
    type: first!.type,
    message: tidy(first!.message),
    causes: causes.filter(({ message }) => !first!.message.includes(message)),
    sources: [inCode && excerptOf(inCode, show(inCode.file)), inTemplate].filter((source) => source !== undefined),
    chain: (located?.chain ?? []).toReversed().map(({ kind, name, ...call }) => {
      return { kind, name, from: call.file === undefined ? undefined : describe(call as Position) };
    }),
    stack: [...own, ...frames.filter((frame) => !isSite(frame))].map((frame) => {
      return { name: frame.name, where: describe(frame), isSite: isSite(frame) };
    }),
  };
}

function summarize(thrown: unknown): Summary {
  if (!(thrown instanceof Error)) return { type: 'Thrown value', message: maskText(inspect(thrown)) };
  // A failed connection to several addresses has no message of its own.
  const message = thrown.message || (thrown instanceof AggregateError ? thrown.errors.join('\n') : thrown.name);
  return { type: thrown instanceof MullionError ? thrown.code : thrown.name, message: maskText(String(message)) };
}
