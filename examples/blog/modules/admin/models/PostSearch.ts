import { Model, type Rules } from 'mullion';

/** What the list of posts is filtered by. */
export default class PostSearch extends Model {
  title = '';
  tag = '';
  published = '';

  override rules(): Rules<this> {
    return [
      [['title', 'tag', 'published'], 'trim'],
      ['published', 'match', { pattern: /^[\d-]+$/, message: 'Type a part of a date, such as 2026-03.' }],
    ];
  }
}
