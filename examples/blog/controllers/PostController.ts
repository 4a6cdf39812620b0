import {
  Controller,
  type FilterDefinition,
  type Html,
  HttpCache,
  NotFoundHttpException,
  PageCache,
  type Params,
  type Response,
  SqlDataProvider,
} from 'mullion';
import CommentForm from '../models/CommentForm.js';
import { findPost, posts, searchPosts } from '../models/posts.js';

export default class PostController extends Controller {
  override layout = 'columns';

  override filters(): FilterDefinition[] {
    return [
      HttpCache.with({ only: ['feed', 'cover'] }),
      PageCache.with({ only: ['feed'], ttl: 3600, tags: ['posts'] }),
    ];
  }

  actionIndex(params: Params): Html | Promise<Html> {
    const tag = params.string('tag', '');
    const query = posts(this.app).$if(tag !== '', (all) => all.where('tag', '=', tag));
    return this.render('index', { tag, posts: new SqlDataProvider(this.app.db, query) });
  }

  async actionView(params: Params): Promise<Html | Response> {
    const { db } = this.app;
    const post = await findPost(this.app, 'slug', params.string('slug'));
    const form = new CommentForm();
    if (form.load(this.request.body) && (await form.validate(this))) {
      const { name, body } = form;
      await db
        .insertInto('comment')
        .values({ postId: post.id, name, body, written: new Date().toISOString() })
        .execute();
      await this.session.setFlash('success', this.t('Thank you. Your comment will be shown once it has been read.'));
      return this.refresh();
    }
    const comments = await db
      .selectFrom('comment')
      .selectAll()
      .where('postId', '=', post.id)
      .where('status', '=', 'shown')
      .orderBy('id')
      .execute();
    return this.render('view', { post, comments, form });
  }

  async actionSearch(params: Params): Promise<Html> {
    const words = params.string('q', '').trim();
    const found = words === '' ? [] : await searchPosts(this.app, words);
    return this.render('search', { words, found }, { fragment: 'results' });
  }

  actionArchive(): Promise<Html | Response> {
    return this.stream('archive', { load: () => posts(this.app).execute() });
  }

  async actionFeed(): Promise<Html> {
    const latest = await posts(this.app).limit(20).execute();
    this.response.headers.set('content-type', 'application/atom+xml; charset=utf-8');
    return this.render('feed.xml', { posts: latest });
  }

  async actionCover(params: Params): Promise<Buffer> {
    const query = this.app.db
      .selectFrom('post')
      .select(['cover', 'coverType'])
      .where('slug', '=', params.string('slug'));
    const { cover, coverType } = (await query.executeTakeFirst()) ?? {};
    if (!cover || !coverType) throw new NotFoundHttpException();
    this.response.headers.set('content-type', coverType);
    return Buffer.from(cover);
  }
}
