import {
  type AccessRule,
  Controller,
  type FilterDefinition,
  type Html,
  type Params,
  type Response,
  SqlDataProvider,
} from 'mullion';
import { findPost, posts } from '../../../models/posts.js';
import PostForm from '../models/PostForm.js';
import PostSearch from '../models/PostSearch.js';

export default class PostController extends Controller {
  override filters(): FilterDefinition[] {
    return ['accessControl', 'postOnly + delete, delete-selected'];
  }

  override accessRules(): AccessRule[] {
    return [{ allow: true, roles: ['write'] }];
  }

  async actionIndex(): Promise<Html> {
    const { db } = this.app;
    const tags = await db.selectFrom('post').select('tag').distinct().orderBy('tag').execute();
    return this.render('index', {
      posts: new SqlDataProvider(db, posts(this.app)),
      search: new PostSearch(),
      tags: tags.map(({ tag }) => tag),
    });
  }

  async actionEdit(params: Params): Promise<Html | Response> {
    const id = params.int('id', 0);
    const post = id === 0 ? undefined : await findPost(this.app, 'id', id);
    const form = new PostForm();
    if (post !== undefined) form.attributes = { ...post };
    if (form.load(this.request.body) && (await form.validate(this)) && (await this.save(form, post?.id))) {
      return this.done('The post is saved.');
    }
    return this.render('edit', { form, post });
  }

  async actionDelete(params: Params): Promise<Response> {
    await this.app.db.deleteFrom('post').where('id', '=', params.int('id')).execute();
    return this.done('The post is deleted.');
  }

  async actionDeleteSelected(): Promise<Response> {
    const ids = [this.request.body.selection].flat().map(Number).filter(Number.isSafeInteger);
    const { numDeletedRows } = await this.app.db.deleteFrom('post').where('id', 'in', ids).executeTakeFirstOrThrow();
    const message =
      '{count, plural, =0 {No post was selected.} one {The post is deleted.} other {# posts are deleted.}}';
    return this.done(this.t(message, { count: Number(numDeletedRows) }));
  }

  private async save(form: PostForm, id: number | undefined): Promise<boolean> {
    const { db } = this.app;
    const { title, slug, tag, published, summary, body, cover } = form;
    const row = {
      title,
      slug,
      tag,
      published,
      summary,
      body,
      ...(cover && { cover: await cover.buffer(), coverType: cover.type }),
    };
    // The table's own constraint decides, since two saves may race for one slug.
    try {
      await (
        id === undefined ? db.insertInto('post').values(row) : db.updateTable('post').set(row).where('id', '=', id)
      ).execute();
      return true;
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_CONSTRAINT_UNIQUE') throw error;
      form.addError('slug', 'Another post has this slug.');
      return false;
    }
  }

  private async done(message: string): Promise<Response> {
    await this.app.cache.invalidate(['posts']);
    await this.session.setFlash('success', message);
    return this.redirect({ route: 'index' });
  }
}
