import { Model, type Rules } from 'mullion';
import { STATUSES } from './CommentRow.js';

/** What the moderation table is filtered by. */
export default class CommentSearch extends Model {
  name = '';
  title = '';
  body = '';
  status = '';

  override rules(): Rules<this> {
    return [
      [['name', 'title', 'body'], 'trim'],
      ['status', 'in', { range: Object.keys(STATUSES) }],
    ];
  }

  override attributeLabels(): Record<string, string> {
    return { name: 'From', title: 'Post', body: 'Comment' };
  }
}
