import { Model, type Rules } from 'mullion';

export default class LoginForm extends Model {
  name = '';
  password = '';
  rememberMe = false;

  override rules(): Rules<this> {
    return [
      [['name', 'password'], 'required'],
      ['rememberMe', 'boolean'],
    ];
  }
}
