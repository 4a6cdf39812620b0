import { type RawBuilder, type SelectQueryBuilder, sql } from 'kysely';
import { type Application, NotFoundHttpException, type Tables } from 'mullion';
import type { Post } from './tables.js';

/** Newest first, without the covers' bytes. */
export function posts({ db }: Application): SelectQueryBuilder<Tables, 'post', Post> {
  return db
    .selectFrom('post')
    .select(['id', 'slug', 'title', 'summary', 'body', 'tag', 'published', 'coverType'])
    .orderBy('published', 'desc')
    .orderBy('id');
}

export async function findPost(app: Application, by: 'id' | 'slug', value: string | number): Promise<Post> {
  const post = await posts(app).where(by, '=', value).executeTakeFirst();
  if (post === undefined) throw new NotFoundHttpException('There is no such post.');
  return post;
}

export function searchPosts(app: Application, words: string): Promise<Post[]> {
  const holds = (column: 'title' | 'summary' | 'body'): RawBuilder<boolean> =>
    sql<boolean>`instr(lower(${sql.ref(column)}), lower(${words})) > 0`;
  return posts(app)
    .where((where) => where.or([holds('title'), holds('summary'), holds('body')]))
    .limit(20)
    .execute();
}
