import type { MaybePromise } from '../core/maybe-promise.js';
import type { MessageParams } from '../i18n/message.js';
import type { ValidationContext } from './context.js';
import { stateOf } from './state.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a subclass both narrows these results and builds on them
type Open = any;

/**
 * A model as its rules and validators see it. It has every member of `Model`, so each type can stand for the other.
 * The members that run the rules are abstract here, since the code behind them depends on this class.
 */
export abstract class BaseModel {
  constructor(scenario?: string | { scenario?: string }) {
    stateOf(this).scenario = (typeof scenario === 'string' ? scenario : scenario?.scenario) ?? 'default';
  }

  /** Decides which rules apply, and which attributes may be loaded. */
  get scenario(): string {
    return stateOf(this).scenario;
  }

  set scenario(scenario: string) {
    stateOf(this).scenario = scenario;
  }

  /** Declare yours as `rules(): Rules<this>`, so that the names in it are checked. */
  rules(): (readonly [attributes: Open, validator: Open, options?: Open])[] {
    return [];
  }

  /** The attributes of each scenario, with `!` before one that is validated but not loaded. The default follows the rules. */
  abstract scenarios(): Record<string, readonly string[]>;

  /** The `Form` in `Form[field]`. The default is the class's name; `''` gives plain names. */
  formName(): string {
    return this.constructor.name;
  }

  abstract attributeNames(): string[];

  /** Labels are translated where they are shown. */
  attributeLabels(): Partial<Record<string, string>> {
    return {};
  }

  attributeHints(): Partial<Record<string, string>> {
    return {};
  }

  getAttributeLabel(name: string): string {
    return ownText(this.attributeLabels(), name) ?? this.generateAttributeLabel(name);
  }

  getAttributeHint(name: string): string {
    return ownText(this.attributeHints(), name) ?? '';
  }

  abstract generateAttributeLabel(name: string): string;

  /** Those that are validated in this scenario. */
  abstract activeAttributes(): string[];

  /** Those that are loaded in this scenario. */
  abstract safeAttributes(): string[];

  /** Every attribute's value. Setting it assigns the safe ones only. */
  abstract get attributes(): Record<string, unknown>;
  abstract set attributes(input: unknown);

  abstract [Symbol.iterator](): Iterator<[name: string, value: unknown]>;

  /** Assigns the safe attributes from a request's body or query. Returns whether it had anything for this form. */
  abstract load(data: unknown, formName?: string): boolean;

  /** Runs the rules, or `only` those of some attributes. Pass the controller, for messages in the page's language. */
  abstract validate(context?: ValidationContext, only?: readonly string[]): Promise<boolean>;

  /** Return false to fail without running the rules. */
  beforeValidate(context: ValidationContext): MaybePromise<boolean | void>;
  beforeValidate(): void {}

  afterValidate(context: ValidationContext): MaybePromise<void>;
  afterValidate(): void {}

  /** The messages of each attribute that has any. */
  get errors(): Record<string, string[]> {
    return Object.fromEntries(stateOf(this).errors);
  }

  getErrors(attribute: string): readonly string[] {
    return stateOf(this).errors.get(attribute) ?? [];
  }

  getFirstError(attribute: string): string | undefined {
    return this.getErrors(attribute)[0];
  }

  hasErrors(attribute?: string): boolean {
    const { errors } = stateOf(this);
    return attribute === undefined ? errors.size > 0 : errors.has(attribute);
  }

  /** The message is translated, and may hold `{attribute}` and `params`. Use `''` for the form as a whole. */
  abstract addError(attribute: string, message: string, params?: MessageParams): void;

  clearErrors(attribute?: string): void {
    const { errors } = stateOf(this);
    if (attribute === undefined) errors.clear();
    else errors.delete(attribute);
  }

  /**
   * What `toArray` and JSON give: a list of attributes, or a map from each name to an attribute or a function. The
   * default is every attribute, so leave out those that are secret.
   */
  fields(): Record<string, Open> {
    return Object.fromEntries(this.attributeNames().map((name) => [name, name]));
  }

  /** What `toArray` gives only when `expand` names it. */
  extraFields(): Record<string, Open> {
    return {};
  }

  /** A plain object of all the fields, or the named ones. `author.name` reaches into a nested model. */
  abstract toArray(fields?: readonly string[], expand?: readonly string[]): Record<string, unknown>;

  toJSON(): Record<string, unknown> {
    return this.toArray();
  }
}

function ownText(texts: Partial<Record<string, string>>, name: string): string | undefined {
  return Object.hasOwn(texts, name) ? texts[name] : undefined;
}
