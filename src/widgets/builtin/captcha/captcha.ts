import type { RouteValue } from '../../../core/url-values.js';
import type { AssetBundle } from '../../../view/assets/types.js';
import { Widget, type WidgetResult } from '../../widget.js';

/** A picture of a code, and the input for it. It holds no answer and starts no session, so it can be cached. */
export class Captcha extends Widget {
  static override assets: AssetBundle = { js: ['captcha.js'], depends: ['mullion'] };

  /** The input's name. */
  name = 'captcha';
  /** A form's field passes it, but it is never shown: each attempt has a new code. */
  value: unknown = undefined;
  /** The route of the `CaptchaAction`, alone or with its parameters. */
  route: string | RouteValue = '/site/captcha';
  /** For the input. */
  attributes: Record<string, unknown> = {};

  override run(): WidgetResult | Promise<WidgetResult> {
    const { url } = this.context;
    return this.render('captcha', { pictureUrl: url(this.route), questionUrl: url(this.route, { text: 1 }) });
  }
}
