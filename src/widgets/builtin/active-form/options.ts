import type { Html } from '../../../html/html.js';
import type { Choices } from '../../../html/tags/choices.js';

export const FIELD_TYPES = [
  'text',
  'textarea',
  'password',
  'email',
  'url',
  'tel',
  'search',
  'number',
  'range',
  'color',
  'date',
  'time',
  'datetime-local',
  'month',
  'week',
  'hidden',
  'file',
  'checkbox',
  'select',
  'radioList',
  'checkboxList',
] as const;

export type FieldType = (typeof FIELD_TYPES)[number];

export interface FieldOptions {
  /** The default follows from the attribute's name, value and rules. */
  type?: FieldType;
  /** In place of the model's. With false, only assistive technology is told the label. */
  label?: string | Html | false;
  hint?: string | Html | false;
  /** For a `select`, a `radioList` or a `checkboxList`. */
  choices?: Choices;
  /** A `select`'s first option, whose value is empty. */
  prompt?: string;
  /** For the input. */
  attributes?: Record<string, unknown>;
  /** For the element round the label, the input, the hint and the error. */
  fieldAttributes?: Record<string, unknown>;
  /** Makes the input, as with a widget. Its `attributes` hold the id and the links to the hint and the error. */
  input?: (control: { name: string; value: unknown; attributes: object }) => unknown;
  /** A view to use in place of `field`. */
  view?: string;
  clientValidation?: boolean;
  ajaxValidation?: boolean;
}

/** Those of `form.input`. A `label` or a `hint` among them is what `form.label` or `form.hint` prints. */
export type InputOptions = Omit<FieldOptions, 'fieldAttributes' | 'view'>;

export const FIELD_OPTIONS = [
  'type',
  'label',
  'hint',
  'choices',
  'prompt',
  'attributes',
  'fieldAttributes',
  'input',
  'view',
  'clientValidation',
  'ajaxValidation',
] satisfies (keyof FieldOptions)[];

export const INPUT_OPTIONS = FIELD_OPTIONS.filter((name) => name !== 'fieldAttributes' && name !== 'view');
