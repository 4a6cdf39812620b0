import { type CheckPlan, CheckValidator } from '../check-validator.js';
import { formatDate, parseDate, unknownDateSymbol } from '../checks.js';
import { expectLimits, expectOption } from '../validator.js';

const EXAMPLE = new Date('2030-12-31T17:45:00Z');

export class DateValidator extends CheckValidator<'date'> {
  /** An ICU pattern of `yyyy`, `MM`, `M`, `dd`, `d`, `HH`, `H`, `hh`, `h`, `mm`, `ss` and `a`. */
  format = 'yyyy-MM-dd';
  /** Text in the format, or a `Date`, which is read in UTC and only as finely as the format goes. */
  min: string | Date | undefined = undefined;
  max: string | Date | undefined = undefined;
  tooSmall: string | undefined = undefined;
  tooBig: string | undefined = undefined;

  override init(): void {
    const symbol = unknownDateSymbol(this.format);
    expectOption(symbol === undefined, 'format', `made of yyyy MM M dd d HH H hh h mm ss a, but it has "${symbol}"`);
    for (const name of ['min', 'max'] as const) {
      const limit = this[name];
      if (limit instanceof Date) this[name] = formatDate(limit, this.format);
      expectOption(limit === undefined || this.timeOf(name) !== undefined, name, `a Date, or text as ${this.format}`);
    }
    expectLimits({ min: this.timeOf('min'), max: this.timeOf('max') });
  }

  /** @internal */
  plan(): CheckPlan<'date'> {
    const { format, min, max, message } = this;
    return {
      check: 'date',
      options: { format, min: this.timeOf('min'), max: this.timeOf('max') },
      params: { min, max, format, example: formatDate(EXAMPLE, format) },
      messages: {
        message: [
          message,
          /[yMd]/.test(format)
            ? '{attribute} must be a date, written like {example}.'
            : '{attribute} must be a time, written like {example}.',
        ],
        tooSmall: min !== undefined && [this.tooSmall ?? message, '{attribute} must not be before {min}.'],
        tooBig: max !== undefined && [this.tooBig ?? message, '{attribute} must not be after {max}.'],
      },
    };
  }

  private timeOf(name: 'min' | 'max'): number | undefined {
    const limit = this[name];
    return typeof limit === 'string' ? parseDate(limit, this.format) : undefined;
  }
}
