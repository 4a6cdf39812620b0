import { STATUS_CODES } from 'node:http';
import { IS_ANSWER } from '../../core/answer.js';
import { errors } from './errors.js';

export interface HttpExceptionOptions extends ErrorOptions {
  /** Sent with the error page, such as `Allow` or `Retry-After`. */
  headers?: Record<string, string>;
}

/** An answer other than success. Unlike any other error's, its message is shown to the visitor. */
export class HttpException extends Error {
  readonly statusCode: number;
  readonly headers: Record<string, string>;

  constructor(statusCode: number, message = '', options: HttpExceptionOptions = {}) {
    super(message, options);
    if (!Number.isInteger(statusCode) || statusCode < 400 || statusCode > 599) {
      throw errors.MULLION_BAD_STATUS(statusCode, 400);
    }
    this.name = new.target.name;
    this.statusCode = statusCode;
    this.headers = options.headers ?? {};
  }

  /** @internal */
  get [IS_ANSWER](): true {
    return true;
  }

  /** The status in words, such as `Not Found`. */
  get statusName(): string {
    // Node alone capitalises the teapot.
    return this.statusCode === 418 ? "I'm a teapot" : (STATUS_CODES[this.statusCode] ?? 'Error');
  }
}

export class BadRequestHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(400, message, options);
  }
}

export class UnauthorizedHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(401, message, options);
  }
}

export class ForbiddenHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(403, message, options);
  }
}

export class NotFoundHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(404, message, options);
  }
}

export class MethodNotAllowedHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(405, message, options);
  }
}

export class NotAcceptableHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(406, message, options);
  }
}

export class ConflictHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(409, message, options);
  }
}

export class GoneHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(410, message, options);
  }
}

export class UnsupportedMediaTypeHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(415, message, options);
  }
}

export class RangeNotSatisfiableHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(416, message, options);
  }
}

export class UnprocessableEntityHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(422, message, options);
  }
}

export class TooManyRequestsHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(429, message, options);
  }
}

export class ServerErrorHttpException extends HttpException {
  constructor(message?: string, options?: HttpExceptionOptions) {
    super(500, message, options);
  }
}
