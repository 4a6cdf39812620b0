import { type CheckPlan, CheckValidator } from '../check-validator.js';
import { expectLimits } from '../validator.js';

export const NOT_A_NUMBER = '{attribute} must be a number.';

export class NumberValidator extends CheckValidator<'number'> {
  min: number | undefined = undefined;
  max: number | undefined = undefined;
  integerOnly = false;
  /** Makes the text a number once the model is valid. A field that starts as a number needs no telling. */
  cast = false;
  tooSmall: string | undefined = undefined;
  tooBig: string | undefined = undefined;

  override init(): void {
    expectLimits({ min: this.min, max: this.max });
  }

  /** @internal */
  plan(): CheckPlan<'number'> {
    const { min, max, integerOnly, message } = this;
    return {
      check: 'number',
      // JSON has no infinity.
      options: { min: min === -Infinity ? undefined : min, max: max === Infinity ? undefined : max, integerOnly },
      params: { min, max },
      messages: {
        message: [message, integerOnly ? '{attribute} must be a whole number.' : NOT_A_NUMBER],
        separator: [
          message,
          integerOnly
            ? '{attribute} must be a whole number, with no comma or space in it.'
            : '{attribute} must be a number with no comma or space in it. Use a point for decimals, as in 1.5.',
        ],
        tooSmall: min !== undefined && [this.tooSmall ?? message, '{attribute} must be at least {min}.'],
        tooBig: max !== undefined && [this.tooBig ?? message, '{attribute} must be at most {max}.'],
      },
    };
  }
}

export class IntegerValidator extends NumberValidator {
  override integerOnly = true;
}
