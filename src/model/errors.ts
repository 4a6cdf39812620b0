import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** A rule, a scenario, a form's field or `fields()` names something that is not a public field of the model. */
  MULLION_UNKNOWN_ATTRIBUTE: (model: string, name: string, hint: string) =>
    `${model} has no attribute "${name}".${hint || ` Declare it as a field with a value, such as ${name} = ''.`}`,
  /** A model's `scenario` is not one that its rules or its `scenarios()` mention. */
  MULLION_UNKNOWN_SCENARIO: (model: string, name: string, hint: string) =>
    `Unknown scenario: ${name}. Neither the rules nor the scenarios() of ${model} mention it.${hint}`,
  /** A rule names neither a built-in validator nor a method of the model. */
  MULLION_UNKNOWN_VALIDATOR: (rule: string, name: string, hint: string) =>
    `${rule}: "${name}" is neither a validator nor a method of the model.${hint}`,
  /** A rule is not `[attributes, validator, options?]`, or its options do not suit its validator. */
  MULLION_BAD_RULE: (rule: string, problem: string) => `${rule}: ${problem}`,
  /** A rule needs the session or the database, and `validate` was given no controller to find it by. */
  MULLION_RULE_NEEDS_CONTEXT: (rule: string, needed: string) =>
    `The "${rule}" rule needs ${needed}. Pass the controller: await form.validate(this).`,
  /** A model's field has the name of one of `Model`'s own members, such as `errors`. Rename it. */
  MULLION_RESERVED_ATTRIBUTE: (model: string, name: string) =>
    `The field "${name}" of ${model} hides a member of Model. Rename it.`,
  /** A model's `fields()` lead back to the model itself. Move the relation to `extraFields()`. */
  MULLION_CIRCULAR_FIELDS: (model: string) =>
    `The fields of ${model} lead back to itself. Move one side of the relation to extraFields().`,
});
