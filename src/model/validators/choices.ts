import { type CheckPlan, CheckValidator, survivesJson } from '../check-validator.js';
import { toBoolean } from '../checks.js';
import type { Model } from '../forward-types.js';
import type { Subject } from '../subject.js';
import { expectOption } from '../validator.js';

export class RequiredValidator extends CheckValidator<'required'> {
  override skipOnEmpty = false;
  /** The one value that will do, such as `true` for a box that must be ticked. */
  requiredValue: unknown = undefined;
  /** Only `null` and `undefined` are missing, and `requiredValue` must have the same type. */
  strict = false;

  /** @internal */
  override get isPortable(): boolean {
    return survivesJson(this.requiredValue);
  }

  /** @internal */
  plan(): CheckPlan<'required'> {
    const { requiredValue, strict } = this;
    const isPlain = requiredValue == null || toBoolean(requiredValue) === true;
    return {
      check: 'required',
      options: { requiredValue, strict },
      params: { requiredValue },
      messages: {
        message: [this.message, isPlain ? '{attribute} is required.' : '{attribute} must be "{requiredValue}".'],
      },
    };
  }
}

export class BooleanValidator extends CheckValidator<'boolean'> {
  trueValue: string | number | boolean = true;
  falseValue: string | number | boolean = false;
  /** The type must be the same too. */
  strict = false;
  /** Makes it `true` or `false` once the model is valid. A field that starts as a boolean needs no telling. */
  cast = false;

  /** @internal */
  plan(): CheckPlan<'boolean'> {
    const { trueValue, falseValue, strict } = this;
    const own = trueValue === true ? '{attribute} must be yes or no.' : '{attribute} must be "{true}" or "{false}".';
    return {
      check: 'boolean',
      options: { trueValue, falseValue, strict },
      params: { true: trueValue, false: falseValue },
      messages: { message: [this.message, own] },
    };
  }
}

export class InValidator extends CheckValidator<'in'> {
  /** A list is written into the page for the browser to check. What a function gives stays on the server. */
  range: readonly unknown[] | ((model: Model, attribute: string) => Iterable<unknown>) = undefined!;
  /** The type must be the same too. */
  strict = false;
  /** The value must not be in the range. */
  not = false;
  /** Accepts a list, each of whose items is checked. */
  allowArray = false;

  override get takesStructures(): boolean {
    return this.allowArray;
  }

  /** @internal */
  override get isPortable(): boolean {
    return typeof this.range !== 'function' && this.range.every(survivesJson);
  }

  override init(): void {
    const isRange = Array.isArray(this.range) || typeof this.range === 'function';
    expectOption(isRange, 'range', 'a list of values, or a function that gives one');
  }

  /** @internal */
  plan({ model, attribute }: Subject): CheckPlan<'in'> {
    const { strict, not, allowArray } = this;
    const range = typeof this.range === 'function' ? [...this.range(model, attribute)] : this.range;
    const own = not ? '{attribute} cannot have this value.' : '{attribute} must be one of the choices.';
    return { check: 'in', options: { range, strict, not, allowArray }, messages: { message: [this.message, own] } };
  }
}
