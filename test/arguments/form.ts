import { Model } from '../../src/index.js';

export class Form extends Model {
  name = 'Ann';
}

export const FIELD_OPTIONS = {
  type: 'select',
  label: 'Name',
  hint: 'Yours',
  choices: ['Ann', { value: 'Bob', label: 'Robert' }, { label: 'More', choices: ['Cy'] }],
  prompt: 'Choose',
  attributes: { title: 'a' },
  fieldAttributes: { title: 'b' },
  input: undefined,
  view: 'field',
  clientValidation: true,
  ajaxValidation: false,
};
