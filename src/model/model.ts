import type { MessageParams } from '../i18n/message.js';
import { fieldName, labelFromName, valuesOf } from './attributes.js';
import { BaseModel } from './base-model.js';
import type { ValidationContext } from './context.js';
import { errors } from './errors.js';
import { exportFields } from './fields.js';
import { assignSafely, formData, loadModel } from './load.js';
import { activeAttributes, safeAttributes, scenariosFromRules } from './rules.js';
import { stateOf } from './state.js';
import { Subject } from './subject.js';
import { validateModel } from './validate.js';

/** The rows of a tabular form, by the index or the key that their fields have. */
export type Rows = readonly Model[] | Readonly<Record<string, Model>>;

/** Input with its rules. Its public fields are its attributes. */
export class Model extends BaseModel {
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

  scenarios(): Record<string, readonly string[]> {
    return scenariosFromRules(this);
  }

  attributeNames(): string[] {
    const names = Object.keys(this).filter((name) => name !== 'scenario');
    const hiding = names.find((name) => [Model, BaseModel].some(({ prototype }) => Object.hasOwn(prototype, name)));
    if (hiding !== undefined) throw errors.MULLION_RESERVED_ATTRIBUTE(this.constructor.name, hiding);
    return names;
  }

  generateAttributeLabel(name: string): string {
    return labelFromName(name);
  }

  activeAttributes(): string[] {
    return activeAttributes(this);
  }

  safeAttributes(): string[] {
    return safeAttributes(this);
  }

  get attributes(): Record<string, unknown> {
    return Object.fromEntries(this);
  }

  set attributes(input: unknown) {
    assignSafely(this, input);
  }

  *[Symbol.iterator](): Iterator<[name: string, value: unknown]> {
    for (const name of this.attributeNames()) yield [name, valuesOf(this)[name]];
  }

  load(data: unknown, formName = this.formName()): boolean {
    return loadModel(this, formData(data, formName), formName);
  }

  validate(context?: ValidationContext, only?: readonly string[]): Promise<boolean> {
    return validateModel(this, context ?? {}, only);
  }

  addError(attribute: string, message: string, params?: MessageParams): void {
    const subject = new Subject(this, attribute, stateOf(this).context);
    if (params === undefined) subject.addText(message);
    else subject.addError(message, params);
  }

  toArray(fields: readonly string[] = [], expand: readonly string[] = []): Record<string, unknown> {
    return exportFields(this, fields, expand, (value) => value instanceof Model);
  }
}
