import { Widget } from 'mullion';
import type { Post } from '../models/tables.js';

const WORDS_A_MINUTE = 200;

export default class PostCard extends Widget {
  static override assets = { css: ['post-card.css'] };

  post!: Post;

  get minutes(): number {
    return Math.ceil(this.post.body.split(/\s+/).length / WORDS_A_MINUTE);
  }
}
