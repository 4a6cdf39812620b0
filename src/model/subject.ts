import type { MessageParams } from '../i18n/message.js';
import { valuesOf } from './attributes.js';
import { isScalar } from './checks.js';
import { localeOf, type ValidationContext } from './context.js';
import type { Model } from './forward-types.js';
import { stateOf } from './state.js';

/** What a validator is asked about: an attribute, or under `each`, one of its items. */
export class Subject<M extends Model = Model> {
  /** @internal */
  constructor(
    readonly model: M,
    readonly attribute: string,
    /** What `validate` was given. */
    readonly context: ValidationContext,
  ) {}

  /** Set it to tidy the value. */
  get value(): unknown {
    return valuesOf(this.model)[this.attribute];
  }

  set value(value: unknown) {
    // An attribute may be a getter alone.
    if (!Object.is(value, this.value)) valuesOf(this.model)[this.attribute] = value;
  }

  /** The attribute's label, translated. */
  get label(): string {
    return localeOf(this.context).t(this.model.getAttributeLabel(this.attribute));
  }

  /** Translates a message, fills in `{attribute}`, `{value}` and `params`, and adds it to the model's errors. */
  addError(message: string, params?: MessageParams, category?: string): void {
    this.record(this.word(message, params, category));
  }

  /** @internal */
  word(message: string, params?: MessageParams, category?: string): string {
    const value = isScalar(this.value) ? this.value : '';
    return localeOf(this.context).t(message, { attribute: this.label, value, ...params }, category);
  }

  /** @internal Adds a message that may have a visitor's text in it, so any brace but `{attribute}` is only a brace. */
  addText(text: string): void {
    const rest = text.replaceAll('{attribute}', '');
    this.record(rest !== text && !/[{}]/.test(rest) ? this.word(text) : localeOf(this.context).t(text));
  }

  /** @internal */
  record(message: string): void {
    const { errors } = stateOf(this.model);
    const messages = errors.get(this.attribute);
    if (messages === undefined) errors.set(this.attribute, [message]);
    else messages.push(message);
  }
}
