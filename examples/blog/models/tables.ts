import type { Generated, Selectable } from 'kysely';

export interface PostTable {
  id: Generated<number>;
  slug: string;
  title: string;
  summary: string;
  /** Paragraphs of text, with an empty line between them. */
  body: string;
  tag: string;
  /** A day, such as `2026-03-01`. */
  published: string;
  coverType: string | null;
  cover: Buffer | null;
}

export interface CommentTable {
  id: Generated<number>;
  postId: number;
  name: string;
  body: string;
  written: string;
  status: Generated<'waiting' | 'shown' | 'hidden'>;
}

export interface AccountTable {
  id: Generated<number>;
  name: string;
  role: string;
  passwordHash: string;
}

export type Post = Omit<Selectable<PostTable>, 'cover'>;
export type Comment = Selectable<CommentTable>;

declare module 'mullion' {
  interface Tables {
    post: PostTable;
    comment: CommentTable;
    account: AccountTable;
  }

  interface Identity {
    name: string;
  }
}
