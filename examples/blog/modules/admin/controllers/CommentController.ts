import {
  type AccessRule,
  Controller,
  type FilterDefinition,
  type Html,
  Model,
  type Response,
  SqlDataProvider,
} from 'mullion';
import type { Comment } from '../../../models/tables.js';
import CommentRow, { STATUSES } from '../models/CommentRow.js';
import CommentSearch from '../models/CommentSearch.js';

export default class CommentController extends Controller {
  override filters(): FilterDefinition[] {
    return ['accessControl'];
  }

  override accessRules(): AccessRule[] {
    return [{ allow: true, roles: ['moderate'] }];
  }

  async actionIndex(): Promise<Html | Response> {
    const { db } = this.app;
    // Keyed by id, so that a comment which arrives meanwhile cannot shift the rows.
    const ids = Object.keys(this.request.body.CommentRow ?? {})
      .map(Number)
      .filter(Number.isSafeInteger);
    const sent = await db.selectFrom('comment').select(['id', 'body', 'status']).where('id', 'in', ids).execute();
    const rows = Object.fromEntries(sent.map((comment) => [comment.id, CommentRow.of(comment)]));

    if (Model.loadMultiple(rows, this.request.body) && (await Model.validateMultiple(rows, this))) {
      await db.transaction().execute(async (transaction) => {
        for (const [id, { body, status }] of Object.entries(rows)) {
          await transaction.updateTable('comment').set({ body, status }).where('id', '=', Number(id)).execute();
        }
      });
      await this.session.setFlash('success', 'The comments are saved.');
      return this.refresh();
    }

    const comments = db
      .selectFrom('comment')
      .innerJoin('post', 'post.id', 'postId')
      .select(['comment.id', 'name', 'comment.body', 'status', 'title'])
      .orderBy(({ eb }) => eb('status', '=', 'waiting'), 'desc')
      .orderBy('comment.id');
    return this.render('index', {
      comments: new SqlDataProvider(db, comments),
      search: new CommentSearch(),
      modelOf: (comment: Pick<Comment, 'id' | 'body' | 'status'>) => (rows[comment.id] ??= CommentRow.of(comment)),
      statuses: STATUSES,
    });
  }
}
