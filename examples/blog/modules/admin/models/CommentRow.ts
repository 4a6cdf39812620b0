import { Model, type Rules } from 'mullion';
import type { Comment } from '../../../models/tables.js';

export const STATUSES = { waiting: 'Waiting', shown: 'Shown', hidden: 'Hidden' };

/** One row of the moderation table. */
export default class CommentRow extends Model {
  body = '';
  status: Comment['status'] = 'waiting';

  static of({ body, status }: Pick<Comment, 'body' | 'status'>): CommentRow {
    return Object.assign(new CommentRow(), { body, status });
  }

  override rules(): Rules<this> {
    return [
      [['body', 'status'], 'required'],
      ['body', 'string', { max: 2000 }],
      ['status', 'in', { range: Object.keys(STATUSES) }],
    ];
  }
}
