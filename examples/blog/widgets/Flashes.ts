import { type Html, Widget } from 'mullion';

export default class Flashes extends Widget {
  override async run(): Promise<Html> {
    return this.render('flashes', { message: await this.context.session.getFlash('success') });
  }
}
