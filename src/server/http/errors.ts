import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A response's status is a whole number from 200 to 599, and an `HttpException`'s from 400 to 599. */
  MULLION_BAD_STATUS: (status: unknown, lowest: number) =>
    `${String(status)} cannot be the status here. Give a whole number from ${lowest} to 599.`,
});
