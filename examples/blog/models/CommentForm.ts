import { Model, type Rules } from 'mullion';

export default class CommentForm extends Model {
  name = '';
  body = '';

  override rules(): Rules<this> {
    return [
      [['name', 'body'], 'trim'],
      [['name', 'body'], 'required'],
      ['name', 'string', { max: 60 }],
      ['body', 'string', { max: 2000 }],
    ];
  }

  override attributeLabels(): Record<string, string> {
    return { body: 'Comment' };
  }
}
