import { inspect } from 'node:util';
import { TemplateError } from '../../view/template-error.js';
import { HttpException } from '../http/exceptions.js';

/** An error as a visitor may see it. */
export interface ErrorInfo {
  readonly status: number;
  /** The status in words, such as `Not Found`. */
  readonly name: string;
  /** An `HttpException`'s message. Any other error's is empty outside debug. */
  readonly message: string;
  /** The stack and causes of an unexpected error, in debug only. */
  readonly details: string | undefined;
}

/** @internal The HTTP exception that was thrown, in a view or not. */
export function httpExceptionIn(error: unknown): HttpException | undefined {
  if (error instanceof TemplateError) return httpExceptionIn(error.cause);
  return error instanceof HttpException ? error : undefined;
}

/** @internal */
export function describeError(error: unknown, debug: boolean): ErrorInfo {
  const exception = httpExceptionIn(error);
  if (exception !== undefined) {
    return { status: exception.statusCode, name: exception.statusName, message: exception.message, details: undefined };
  }
  const info = { status: 500, name: 'Internal Server Error' };
  if (!debug) return { ...info, message: '', details: undefined };
  return { ...info, message: error instanceof Error ? error.message : inspect(error), details: stacksOf(error) };
}

function stacksOf(error: unknown): string {
  const chain = new Set([error]);
  for (const link of chain) if (link instanceof Error && link.cause !== undefined) chain.add(link.cause);
  return [...chain].map((link) => (link instanceof Error && link.stack) || inspect(link)).join('\n\nCaused by ');
}
