import { Html } from './html.js';
import { toHtml } from './output.js';

/** Markup that is asked for only when something prints or reads it. */
export class LazyHtml extends Html {
  constructor(make: () => Html) {
    super('');
    let made: Html | undefined;
    const markup = (): Html => (made ??= toHtml(make()));
    Object.defineProperties(this, { parts: { get: () => [markup()] }, waiting: { get: () => markup().waiting } });
  }
}
