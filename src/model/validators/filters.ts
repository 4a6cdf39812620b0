import { type CheckPlan, CheckValidator, survivesJson } from '../check-validator.js';
import { isEmpty, isScalar } from '../checks.js';
import type { Model } from '../forward-types.js';
import { stateOf } from '../state.js';
import type { Subject } from '../subject.js';
import { expectOption, Validator } from '../validator.js';

export class TrimValidator extends CheckValidator<'trim'> {
  override skipOnEmpty = false;

  override get changesValue(): boolean {
    return true;
  }

  /** @internal */
  plan(): CheckPlan<'trim'> {
    return { check: 'trim', options: {} };
  }
}

export class DefaultValidator extends CheckValidator<'default'> {
  override skipOnEmpty = false;
  /** What an empty attribute becomes, or a function that gives it. */
  value: ((model: Model, attribute: string) => unknown) | string | number | boolean | bigint | object | null = null;

  override get changesValue(): boolean {
    return true;
  }

  /** @internal */
  override get isPortable(): boolean {
    return survivesJson(this.value);
  }

  override async validate(subject: Subject): Promise<void> {
    const { value } = this;
    if (typeof value !== 'function') return super.validate(subject);
    if (isEmpty(subject.value)) subject.value = await (value as Maker)(subject.model, subject.attribute);
  }

  /** @internal */
  plan(): CheckPlan<'default'> {
    return { check: 'default', options: { value: this.value } };
  }
}

type Maker = (model: Model, attribute: string) => unknown;

export class FilterValidator extends Validator {
  override skipOnEmpty = false;
  /** Gives the new value. It may be async. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- earlier rules decide the type, and only their author knows it
  filter: (value: any) => unknown = undefined!;
  skipOnArray = false;

  override get changesValue(): boolean {
    return true;
  }

  override init(): void {
    expectOption(typeof this.filter === 'function', 'filter', 'a function that gives the new value');
  }

  async validate(subject: Subject): Promise<boolean> {
    const { value, model, attribute } = subject;
    if (this.skipOnArray && Array.isArray(value)) return true;
    try {
      subject.value = await this.filter(value);
      return true;
    } catch (error) {
      // A filter that was written for text has been sent something else, which is the visitor's mistake.
      const { kinds } = stateOf(model);
      const isExpected = typeof value === 'string' || (kinds.get(attribute) === 'list' && !isScalar(value));
      if (error instanceof TypeError && kinds.has(attribute) && !isExpected) return false;
      throw error;
    }
  }
}

/** Checks nothing. Being named in a rule is what makes an attribute safe to load. */
export class SafeValidator extends Validator {
  validate(): void {}
}
