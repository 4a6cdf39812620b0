import { errors } from '../core/errors.js';
import type { MaybePromise } from '../core/maybe-promise.js';
import type { MessageParams } from '../i18n/message.js';
import { isEmpty } from './checks.js';
import type { Model } from './forward-types.js';
import type { Subject } from './subject.js';

/** `false` fails with the rule's `message`, and text fails with that text. Anything else adds no error. */
export type Verdict = boolean | string | null | undefined | void;

export const INVALID = '{attribute} is invalid.';

/** The base of every validator. Its public fields are the options that a rule may give. */
export abstract class Validator {
  /** The scenarios that the rule applies in. The default is all of them. */
  on: string | readonly string[] | undefined = undefined;
  except: string | readonly string[] | undefined = undefined;
  /** The rule applies only if this gives true. */
  when: ((model: Model, attribute: string) => unknown) | undefined = undefined;
  /** In place of the validator's own. It is translated, and may hold `{attribute}` and `{value}`. */
  message: string | undefined = undefined;
  /** Passes `null`, `undefined`, `''` and `[]` without looking. */
  skipOnEmpty = true;
  /** Leaves an attribute that has an error already. */
  skipOnError = true;
  /** False leaves the rule to the server. */
  clientValidation = true;

  /** Called once the options are set, to refuse those that make no sense. */
  init(): void {}

  abstract validate(subject: Subject): MaybePromise<Verdict>;

  /** Whether it may replace the value. The browser judges no later rule, unless it can run this one too. */
  get changesValue(): boolean {
    return false;
  }

  /** Whether it expects a list or an object, even in a field that starts as text. */
  get takesStructures(): boolean {
    return false;
  }

  /** @internal Validates, unless the options say not to. */
  async apply(subject: Subject): Promise<void> {
    if (this.skipOnEmpty && isEmpty(subject.value)) return;
    if (this.when !== undefined && !(await this.when(subject.model, subject.attribute))) return;
    const verdict = await this.validate(subject);
    if (verdict === false) this.fail(subject, INVALID);
    else if (typeof verdict === 'string' && verdict !== '') subject.addText(verdict);
  }

  /** @internal Adds the rule's `message`, or else one of Mullion's own. */
  fail(subject: Subject, ownMessage: string, params?: MessageParams): void {
    subject.addError(this.message ?? ownMessage, params, this.message === undefined ? 'mullion' : undefined);
  }
}

export function expectOption(isFine: boolean, option: string, expected: string): asserts isFine {
  if (!isFine) throw errors.MULLION_BAD_OPTION(option, `must be ${expected}.`);
}

/** Refuses limits that are not numbers, or that nothing could meet. */
export function expectLimits(limits: Record<string, unknown>): void {
  const [[lowName, low], [highName, high]] = Object.entries(limits) as [[string, number], [string, number]];
  for (const [name, limit] of Object.entries(limits)) {
    expectOption(limit === undefined || (typeof limit === 'number' && !Number.isNaN(limit)), name, 'a number');
  }
  expectOption(!(low > high), lowName, `at most "${highName}"`);
}
