import { suggest } from '../../core/suggest.js';
import type { WidgetResult } from '../widget.js';
import { ElementWidget } from './element-widget.js';
import { errors } from './errors.js';

const ROLES = { info: 'status', success: 'status', warning: 'alert', error: 'alert' };

/** A message that stands out. With no message and no body, nothing is printed. */
export class Alert extends ElementWidget {
  /** `info`, `success`, `warning` or `error`. It gives the class and the role. */
  type: keyof typeof ROLES = 'info';
  /** Text or `Html`, printed before the body. */
  message: unknown = undefined;
  /** Adds a button that removes it. */
  dismissible = false;

  override run(): WidgetResult | Promise<WidgetResult> {
    const { type } = this;
    if (!Object.hasOwn(ROLES, type)) {
      throw errors.MULLION_BAD_PROP('type', `cannot be "${type}".${suggest(String(type), Object.keys(ROLES))}`);
    }
    if (!this.message && this.content.isEmpty) return;
    if (this.dismissible) this.page.registerBundle('mullion');
    return this.render('alert', { role: ROLES[type] });
  }
}
