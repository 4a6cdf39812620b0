import { Model, type Rules } from 'mullion';

export default class HelloForm extends Model {
  name = '';

  override rules(): Rules<this> {
    return [
      ['name', 'required'],
      ['name', 'string', { max: 40 }],
    ];
  }
}
