import { type CheckPlan, CheckValidator } from '../check-validator.js';
import { expectLimits, expectOption, INVALID } from '../validator.js';

export const NOT_TEXT = '{attribute} must be text.';

export class StringValidator extends CheckValidator<'string'> {
  min: number | undefined = undefined;
  max: number | undefined = undefined;
  /** The exact length, or `[min, max]`. */
  length: number | readonly [min: number, max?: number] | undefined = undefined;
  /** Yii 1.1's name for an exact `length`. */
  is: number | undefined = undefined;
  tooShort: string | undefined = undefined;
  tooLong: string | undefined = undefined;
  notEqual: string | undefined = undefined;

  override init(): void {
    if (typeof this.length === 'object') [this.min, this.max] = this.length;
    else this.is ??= this.length;
    expectLimits({ min: this.min, max: this.max, length: this.is });
  }

  /** @internal */
  plan(): CheckPlan<'string'> {
    const { min, max, is: length } = this;
    return {
      check: 'string',
      options: { min, max, length },
      params: { min, max, length },
      messages: {
        message: [this.message, NOT_TEXT],
        tooShort: min !== undefined && [
          this.tooShort ?? this.message,
          '{attribute} must have at least {min} {min, plural, one {character} other {characters}}.',
        ],
        tooLong: max !== undefined && [
          this.tooLong ?? this.message,
          '{attribute} must have at most {max} {max, plural, one {character} other {characters}}.',
        ],
        notEqual: length !== undefined && [
          this.notEqual ?? this.message,
          '{attribute} must have exactly {length} {length, plural, one {character} other {characters}}.',
        ],
      },
    };
  }
}

export class MatchValidator extends CheckValidator<'match'> {
  pattern: RegExp = undefined!;
  /** The value must not match. */
  not = false;

  override init(): void {
    expectOption(this.pattern instanceof RegExp, 'pattern', 'a RegExp, such as /^[a-z]+$/');
  }

  /** @internal */
  plan(): CheckPlan<'match'> {
    const { source, flags } = this.pattern;
    const options = { source, flags, not: this.not };
    return { check: 'match', options, messages: { message: [this.message, INVALID] } };
  }
}

export class EmailValidator extends CheckValidator<'email'> {
  /** Accepts `Name <address>` too. */
  allowName = false;
  /** Accepts letters of any script in the domain. */
  enableIDN = false;

  /** @internal */
  plan(): CheckPlan<'email'> {
    return {
      check: 'email',
      options: { allowName: this.allowName, enableIDN: this.enableIDN },
      messages: { message: [this.message, '{attribute} must be an email address, such as name@example.com.'] },
    };
  }
}

export class UrlValidator extends CheckValidator<'url'> {
  validSchemes: readonly string[] = ['http', 'https'];
  /** Put before a value that has no scheme. */
  defaultScheme: string | undefined = undefined;
  /** Accepts letters of any script in the host. */
  enableIDN = false;

  override get changesValue(): boolean {
    return this.defaultScheme !== undefined;
  }

  override init(): void {
    const { validSchemes } = this;
    expectOption(Array.isArray(validSchemes) && validSchemes.length > 0, 'validSchemes', "a list, such as ['https']");
  }

  /** @internal */
  plan(): CheckPlan<'url'> {
    const validSchemes = this.validSchemes.map((scheme) => scheme.toLowerCase());
    return {
      check: 'url',
      options: { validSchemes, defaultScheme: this.defaultScheme, enableIDN: this.enableIDN },
      params: { scheme: validSchemes.at(-1) },
      messages: { message: [this.message, '{attribute} must be a URL, such as {scheme}://example.com.'] },
    };
  }
}
