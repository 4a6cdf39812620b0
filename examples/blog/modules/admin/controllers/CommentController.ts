import { type AccessRule, Controller, type FilterDefinition, type Html, Model, type Response } from 'mullion';
import CommentRow, { STATUSES } from '../models/CommentRow.js';

export default class CommentController extends Controller {
  override filters(): FilterDefinition[] {
    return ['accessControl'];
  }

  override accessRules(): AccessRule[] {
    return [{ allow: true, roles: ['moderate'] }];
  }

  async actionIndex(): Promise<Html | Response> {
    const { db } = this.app;
    const comments = await db
      .selectFrom('comment')
      .innerJoin('post', 'post.id', 'postId')
      .select(['comment.id', 'name', 'comment.body', 'status', 'title'])
      .orderBy(({ eb }) => eb('status', '=', 'waiting'), 'desc')
      .orderBy('comment.id')
      .limit(100)
      .execute();
    // Keyed by id, so that a comment which arrives meanwhile cannot shift the rows.
    const rows = Object.fromEntries(
      comments.map(({ id, body, status }) => [id, Object.assign(new CommentRow(), { body, status })]),
    );

    if (Model.loadMultiple(rows, this.request.body) && (await Model.validateMultiple(rows, this))) {
      await db.transaction().execute(async (transaction) => {
        for (const [id, { body, status }] of Object.entries(rows)) {
          await transaction.updateTable('comment').set({ body, status }).where('id', '=', Number(id)).execute();
        }
      });
      await this.session.setFlash('success', 'The comments are saved.');
      return this.refresh();
    }
    return this.render('index', { comments, rows, statuses: STATUSES });
  }
}
