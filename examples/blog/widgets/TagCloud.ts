import { type Html, Widget } from 'mullion';

export default class TagCloud extends Widget {
  override async run(): Promise<Html> {
    const tags = await this.context.app.db
      .selectFrom('post')
      .select(({ fn }) => ['tag', fn.countAll<number>().as('count')])
      .groupBy('tag')
      .orderBy('tag')
      .execute();
    return this.render('tag-cloud', { tags });
  }
}
