import type { Html } from '../../../html/html.js';
import { NotFoundHttpException } from '../../http/exceptions.js';
import { Action } from './action.js';
import { Controller } from '../controller.js';
import type { Params } from './params.js';

// No partials, which start with an underscore, and no way out of the folder.
const PAGE_NAME = /^[\p{L}\d][\p{L}\d_-]*(?:\/[\p{L}\d][\p{L}\d_-]*)*$/u;

/** Shows static pages: `site/page?view=about` renders `views/site/pages/about.eta`. */
export class ViewAction extends Action {
  /** The parameter that names the page. */
  viewParam = 'view';
  defaultView = 'index';
  /** The pages' folder, as a view's name would give it. */
  viewPrefix = 'pages';
  /** In place of the controller's. */
  layout: string | false | undefined;

  run(params: Params): Html | Promise<Html> {
    const page = params.string(this.viewParam, '') || this.defaultView;
    if (page.length > 200 || !PAGE_NAME.test(page)) throw new NotFoundHttpException();
    const view = this.viewPrefix === '' ? page : `${this.viewPrefix}/${page}`;
    const { controller } = this;
    controller.layout = this.layout ?? controller.layout;
    // A site's controller may have a `hasView` of its own, with another meaning.
    if (!Controller.prototype.hasView.call(controller, view)) throw new NotFoundHttpException();
    return controller.render(view);
  }
}
