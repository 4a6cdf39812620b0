import type { MaybePromise } from '../core/maybe-promise.js';
import type { MessageParams } from '../i18n/message.js';
import { fieldName, labelFromName, valuesOf } from './attributes.js';
import type { ValidationContext } from './context.js';
import { errors } from './errors.js';
import { exportFields } from './fields.js';
import { assignSafely, formData, loadModel } from './load.js';
import { activeAttributes, safeAttributes, scenariosFromRules } from './rules.js';
import { stateOf } from './state.js';
import { Subject } from './subject.js';
import { validateModel } from './validate.js';

declare module '../core/declared-above.js' {
  interface DeclaredAbove {
    Model: Model;
  }
}

/** The rows of a tabular form, by the index or the key that their fields have. */
export type Rows = readonly Model[] | Readonly<Record<string, Model>>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a subclass both narrows these results and builds on them
type Open = any;

/** Input with its rules. Its public fields are its attributes. */
export class Model {
  /** Loads each row from `Form[index]`. Returns whether there was data for any. */
  static loadMultiple(rows: Rows, data: unknown, formName?: string): boolean {
    const loaded = Object.entries(rows).map(([index, model]) => {
      const name = formName ?? model.formName();
      return loadModel(model, formData(name === '' ? data : formData(data, name), index), fieldName(name, index));
    });
    return loaded.includes(true);
  }

  /** Validates every row, even after one has failed. */
  static async validateMultiple(rows: Rows, context?: ValidationContext, only?: readonly string[]): Promise<boolean> {
    let isValid = true;
    for (const model of Object.values(rows)) isValid = (await model.validate(context, only)) && isValid;
    return isValid;
  }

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
  scenarios(): Record<string, readonly string[]> {
    return scenariosFromRules(this);
  }

  /** The `Form` in `Form[field]`. The default is the class's name; `''` gives plain names. */
  formName(): string {
    return this.constructor.name;
  }

  attributeNames(): string[] {
    const names = Object.keys(this).filter((name) => name !== 'scenario');
    const hiding = names.find((name) => Object.hasOwn(Model.prototype, name));
    if (hiding !== undefined) throw errors.MULLION_RESERVED_ATTRIBUTE(this.constructor.name, hiding);
    return names;
  }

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

  generateAttributeLabel(name: string): string {
    return labelFromName(name);
  }

  /** Those that are validated in this scenario. */
  activeAttributes(): string[] {
    return activeAttributes(this);
  }

  /** Those that are loaded in this scenario. */
  safeAttributes(): string[] {
    return safeAttributes(this);
  }

  /** Every attribute's value. Setting it assigns the safe ones only. */
  get attributes(): Record<string, unknown> {
    return Object.fromEntries(this);
  }

  set attributes(input: unknown) {
    assignSafely(this, input);
  }

  *[Symbol.iterator](): Iterator<[name: string, value: unknown]> {
    for (const name of this.attributeNames()) yield [name, valuesOf(this)[name]];
  }

  /** Assigns the safe attributes from a request's body or query. Returns whether it had anything for this form. */
  load(data: unknown, formName = this.formName()): boolean {
    return loadModel(this, formData(data, formName), formName);
  }

  /** Runs the rules, or `only` those of some attributes. Pass the controller, for messages in the page's language. */
  validate(context?: ValidationContext, only?: readonly string[]): Promise<boolean> {
    return validateModel(this, context ?? {}, only);
  }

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
  addError(attribute: string, message: string, params?: MessageParams): void {
    const subject = new Subject(this, attribute, stateOf(this).context);
    if (params === undefined) subject.addText(message);
    else subject.addError(message, params);
  }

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
  toArray(fields: readonly string[] = [], expand: readonly string[] = []): Record<string, unknown> {
    return exportFields(this, fields, expand, (value) => value instanceof Model);
  }

  toJSON(): Record<string, unknown> {
    return this.toArray();
  }
}

function ownText(texts: Partial<Record<string, string>>, name: string): string | undefined {
  return Object.hasOwn(texts, name) ? texts[name] : undefined;
}
