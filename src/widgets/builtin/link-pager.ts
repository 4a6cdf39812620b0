import type { UrlValue } from '../../core/url-values.js';
import type { WidgetResult } from '../widget.js';
import { expectWhole } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { resolveProp } from './link-items.js';
import { nearestPage, pageUrl, readParam } from './url-state.js';

/** Links to the pages of a list. With one page or none, nothing is printed. */
export class LinkPager extends ElementWidget {
  /** How many pages there are. */
  pageCount = 0;
  /** From 1. The default is the one in the URL. */
  currentPage: number | undefined = undefined;
  /** The URL's parameter that holds the page's number. */
  pageParam = 'page';
  /** Makes a page's URL, in place of this page's URL with `pageParam` changed. */
  url: ((page: number) => UrlValue) | undefined = undefined;
  /** How many pages are linked on each side of the current one. The first and the last always are. */
  around = 2;
  /** What a screen reader calls it. */
  label: string | undefined = undefined;
  /** The words of the link to the page before. */
  previousLabel: unknown = undefined;
  /** The words of the link to the next page. */
  nextLabel: unknown = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const { pageParam, url } = this;
    const last = expectWhole('pageCount', this.pageCount, 0);
    if (last < 2) return;
    const current = nearestPage(this.currentPage ?? readParam(this, pageParam), last);
    const urlOf = (page: number): string =>
      url == null ? pageUrl(this, pageParam, page) : resolveProp(this, url(page));
    return this.render('link-pager', {
      pages: pagesToShow(current, last, expectWhole('around', this.around, 0)).map(
        (number) => number && { number, url: urlOf(number), current: number === current },
      ),
      previousUrl: current > 1 ? urlOf(current - 1) : undefined,
      nextUrl: current < last ? urlOf(current + 1) : undefined,
    });
  }
}

/** `null` is a gap. It never stands for a single page, whose number takes no more room. */
function pagesToShow(current: number, last: number, around: number): (number | null)[] {
  const from = current - around <= 3 ? 1 : current - around;
  const to = current + around >= last - 2 ? last : current + around;
  const middle = Array.from({ length: to - from + 1 }, (_, index) => from + index);
  return [...(from > 1 ? [1, null] : []), ...middle, ...(to < last ? [null, last] : [])];
}
