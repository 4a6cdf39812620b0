import { merge } from '../../core/plain-data.js';
import type { UrlValue } from '../../core/url-values.js';
import type { WidgetResult } from '../widget.js';
import { type ItemList, readItems } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { LINK_KEYS, type LinkItem, urlOf } from './link-items.js';

export interface MenuItem extends LinkItem {
  /** By default, an item is active when its URL is the page's. */
  active?: boolean;
  items?: ItemList<MenuItem>;
}

interface Entry extends LinkItem {
  /** It is the page itself. */
  current: boolean;
  /** It is the page, or holds an item that is. */
  active: boolean;
  items: Entry[];
}

const KEYS = [...LINK_KEYS, 'active', 'items'] as const;
const HERE = 'http://site.invalid';

/** Nested lists of links, with the current page marked. */
export class Menu extends ElementWidget {
  /** The links. Each has a `label`, a `url` or a `route`, and may have `items` of its own. */
  items: ItemList<MenuItem> = [];
  /** The class of the current item, and of those that it is inside. */
  activeClass = 'active';
  /** The URL that items are compared with. The default is the request's. */
  currentUrl: UrlValue | undefined = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const entries = this.#entries(this.items, 'items', this.#pageUrls());
    return entries.length === 0 ? undefined : this.render('menu', { entries });
  }

  /** A page has two when it was asked for by another URL than its route's own, such as `/site/index` for `/`. */
  #pageUrls(): URL[] {
    const { context, currentUrl } = this;
    if (currentUrl == null) this.page.dependOnUrl();
    const urls =
      currentUrl != null
        ? [this.page.resolveUrl(currentUrl)]
        : context.hasServer
          ? [context.url.to(), context.url.current()]
          : [];
    return urls.flatMap((url) => URL.parse(url, HERE) ?? []);
  }

  #entries(list: ItemList<MenuItem>, prop: string, pageUrls: URL[]): Entry[] {
    const { context } = this;
    const routeParam = context.hasServer ? context.app.urlManager.routeParam : undefined;
    return readItems(prop, list, KEYS, (label): MenuItem => ({ label })).flatMap((item, index) => {
      const url = urlOf(item, this);
      const items = this.#entries(item.items ?? [], `${prop}[${index}].items`, pageUrls);
      if (url === undefined && item.items != null && items.length === 0) return [];
      const current = Boolean(
        item.active ?? (url !== undefined && pageUrls.some((page) => leadsTo(url, page, routeParam))),
      );
      return merge(item, { url, items, current, active: current || items.some(({ active }) => active) });
    });
  }
}

/** The page may have more parameters than the link, such as a page number. */
function leadsTo(link: string, page: URL, routeParam: string | undefined): boolean {
  const url = URL.parse(link, page.href);
  if (url === null || link.includes('#') || url.origin !== page.origin || url.pathname !== page.pathname) return false;
  // When URLs are not pretty, every page has the home page's path.
  if (routeParam !== undefined && !url.searchParams.get(routeParam) && page.searchParams.get(routeParam)) return false;
  return [...url.searchParams].every(([name, value]) => page.searchParams.getAll(name).includes(value));
}
