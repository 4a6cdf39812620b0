import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';
import { TemplateError } from '../../../view/rendering/template-error.js';
import { HttpException } from '../../http/exceptions.js';
import { maskText } from '../../../services/log/secrets.js';

/** An error as a visitor may see it. */
export interface ErrorInfo {
  readonly status: number;
  /** The status in words, such as `Not Found`. */
  readonly name: string;
  /** An `HttpException`'s message. Any other error's is empty outside debug. */
  readonly message: string;
  /** The stack and causes of an unexpected error, in debug only. */
  readonly details: string | undefined;
  /** What was thrown, for code to look at. It is not enumerable, so it never reaches JSON or a system view's data. */
  readonly error?: unknown;
}

/** @internal The HTTP exception that was thrown, in a view or not. */
export function httpExceptionIn(error: unknown): HttpException | undefined {
  if (error instanceof TemplateError) return httpExceptionIn(error.cause);
  if (error instanceof MullionError && error.code === 'MULLION_STORE_DOWN') {
    return new HttpException(503, '', { headers: { 'retry-after': '5' } });
  }
  return error instanceof HttpException ? error : undefined;
}

/** @internal */
export function describeError(error: unknown, debug: boolean): ErrorInfo {
  // A view passes on what the site's own code threw, so that `instanceof` finds it wherever it was thrown.
  const isPassedOn = error instanceof TemplateError && !(error.cause instanceof MullionError);
  return Object.defineProperty(forVisitor(error, debug), 'error', {
    value: isPassedOn ? error.cause : error,
  });
}

function forVisitor(error: unknown, debug: boolean): ErrorInfo {
  const exception = httpExceptionIn(error);
  if (exception !== undefined) {
    return { status: exception.statusCode, name: exception.statusName, message: exception.message, details: undefined };
  }
  const info = { status: 500, name: 'Internal Server Error' };
  if (!debug) return { ...info, message: '', details: undefined };
  const message = error instanceof Error ? String(error.message) : inspect(error);
  return { ...info, message: maskText(message), details: maskText(stacksOf(error)) };
}

/** @internal What was thrown, then what caused it, and so on. */
export function causesOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  for (const link of chain) if (link instanceof Error && link.cause !== undefined) chain.add(link.cause);
  return [...chain];
}

function stacksOf(error: unknown): string {
  return causesOf(error)
    .map((link) => (link instanceof Error && link.stack) || inspect(link))
    .join('\n\nCaused by ');
}
