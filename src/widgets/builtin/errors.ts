import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A built-in widget was given a prop, or an item or column in one, that it cannot use. */
  MULLION_BAD_PROP: (prop: string, problem: string) => `The prop "${prop}" ${problem}`,
  /** A `Field` widget has no `ActiveForm` round it. Put it in the form's body, or in a view or widget that the body renders. */
  MULLION_FIELD_OUTSIDE_FORM: (attribute: string) =>
    `The Field for "${attribute}" is not inside a form. Put it between <widget:ActiveForm> and </widget:ActiveForm>.`,
  /** A form's field is cached, or a file field deferred, without its form, whose tag depends on its fields. */
  MULLION_FIELD_APART: (attribute: string, how: string) =>
    `The field "${attribute}" ${how}, and its form is not. Put the whole form in the region, or the field outside it.`,
});
