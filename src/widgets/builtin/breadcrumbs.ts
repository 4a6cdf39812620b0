import { orNothing } from '../../core/attempt.js';
import type { WidgetResult } from '../widget.js';
import { type ItemList, readItems } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { LINK_KEYS, type LinkItem, urlOf } from './link-items.js';

/** The way from the home page to this one. */
export class Breadcrumbs extends ElementWidget {
  /** The default is `$page.params.breadcrumbs`. With none, nothing is printed. */
  items: ItemList<LinkItem> | undefined = undefined;
  /** The first link, or a label for the link to the home page, or `false`. */
  home: LinkItem | string | false | undefined = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const { context } = this;
    const given = this.items ?? (this.page.params.breadcrumbs as ItemList<LinkItem> | undefined) ?? [];
    const items = readItems('items', given, LINK_KEYS, (label): LinkItem => ({ label }));
    if (items.length === 0) return;
    const home = readItems('home', [this.home ?? context.t('mullion', 'Home')], LINK_KEYS, (label): LinkItem => {
      // A mail has URLs, though it has no server.
      return { label, url: orNothing(() => context.url.home()) ?? '/' };
    });
    const entries = [...home, ...items].map((item) => ({ ...item, url: urlOf(item, this) }));
    return this.render('breadcrumbs', { entries });
  }
}
