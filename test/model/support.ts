import { Model } from '../../src/model/model.js';

/** A model named `Form`, with these fields and rules. */
export function makeModel<Fields extends object>(fields: Fields, rules: unknown[]) {
  class Form extends Model {
    rules(): any {
      return rules;
    }
  }
  return Object.assign(new Form(), fields);
}

/** The errors of one value under one rule. */
export async function errorsOf(value: unknown, validator: unknown, options?: object) {
  const model = makeModel({ field: value }, [['field', validator, options]]);
  await model.validate();
  return model.getErrors('field');
}
