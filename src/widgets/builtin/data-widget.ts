import { andThen, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import { joinAttributes } from '../../html/layer-attributes.js';
import { ArrayDataProvider } from '../data/array-data-provider.js';
import type { DataFilter, DataProvider, SortOrder } from '../data/data-provider.js';
import type { MergeProp } from '../widget.js';
import { expectWhole, refuse } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { mergeOptions } from './merge-options.js';
import { nearestPage, pageUrl, paramOf, readParam } from './url-state.js';

/** One page of rows, as the views of `GridView` and `ListView` get it. */
export interface DataPage<Row> {
  rows: readonly Row[];
  /** How many rows come before this page, and how many there are in all. */
  offset: number;
  total: number;
  sort: readonly SortOrder[];
  /** Such as "Showing 1–20 of 45", unless all the rows are on one page. */
  summaryText: string | undefined;
  /** The props for `LinkPager`, if there is to be one. */
  pagerProps: object | undefined;
}

/** How the rows stand to one key that visitors may sort by. */
export interface SortLink {
  url: string;
  /** Set if the rows are sorted by it now. */
  state: 'ascending' | 'descending' | undefined;
}

/** What `GridView` and `ListView` share: a provider's rows, paged and sorted as the URL asks. */
export class DataWidget<Row> extends ElementWidget {
  static override mergeProps: Record<string, MergeProp> = { pager: mergeOptions };

  /** The rows: a list, a promise of one, or a data provider. */
  dataProvider: DataProvider<Row> | readonly Row[] | PromiseLike<readonly Row[]> | undefined = undefined;
  /** `false` for all the rows on one page. */
  pageSize: number | false = 20;
  /** The order until a visitor picks one, and among ties after that. `-date,title` is newest first, then by title. */
  defaultSort = '';
  /** The default is the widget's id and `-page`. */
  pageParam: string | undefined = undefined;
  /** The default is the widget's id and `-sort`. */
  sortParam: string | undefined = undefined;
  /** Props for the `LinkPager`, or `false` for none. */
  pager: object | false = {};
  /** Whether to say which rows are shown, when they are not all. */
  summary = true;
  /** What stands in place of no rows. */
  emptyText: unknown = undefined;

  /** Whether a browser pages, sorts and filters without leaving the page. */
  inPlace = true;

  #provider: DataProvider<Row> | undefined;

  /** Fetches the page that the URL asks for. Visitors may sort by `sortKeys`, as far as the provider lets them. */
  protected loadPage(sortKeys: readonly string[], name?: string, filter?: DataFilter): MaybePromise<DataPage<Row>> {
    const { context } = this;
    const limit = this.pageSize === false ? undefined : expectWhole('pageSize', this.pageSize, 1);
    const sort = this.#order(sortKeys);
    return andThen(filter ? this.#source.count(filter) : this.#source.count(), (count) => {
      // Some database drivers count in a bigint, or in text.
      const total = Number(count);
      if (!Number.isSafeInteger(total) || total < 0) throw refuse('dataProvider.count()', 'a whole number', count);
      const pageCount = limit === undefined ? 1 : Math.ceil(total / limit);
      const pageParam = paramOf(this, 'page');
      const currentPage = pageCount > 1 ? nearestPage(readParam(this, pageParam), pageCount) : 1;
      const offset = (currentPage - 1) * (limit ?? 0);
      const found =
        total === 0 ? [] : this.#source.rows({ offset, limit, sort, language: this.page.language, ...filter });

      return andThen(found, (rows) => {
        if (!Array.isArray(rows)) throw refuse('dataProvider.rows()', 'an array', rows);
        const page: DataPage<Row> = { rows, offset, total, sort, summaryText: undefined, pagerProps: undefined };
        const hasLinks = (pageCount > 1 && this.pager) || sortKeys.some((key) => this.#source.canSort?.(key));
        if ((hasLinks || filter) && this.inPlace && context.hasServer) this.#updateInPlace();
        if (pageCount < 2) return page;
        if (this.summary && rows.length > 0) {
          const range = { first: offset + 1, last: offset + rows.length, total };
          page.summaryText = context.t('mullion', 'Showing {first, number}–{last, number} of {total, number}', range);
        }
        if (this.pager) {
          const label = name === undefined ? undefined : context.t('mullion', 'Pages of {name}', { name });
          const url = (number: number): string => pageUrl(this, pageParam, number);
          page.pagerProps = { id: `${this.id}-pager`, pageCount, currentPage, label, url, ...this.pager };
        }
        return page;
      });
    });
  }

  /** The link that sorts by a key, or reverses that order. Undefined if it cannot be sorted by. */
  protected sortLink(key: string, { sort: [first] }: DataPage<Row>): SortLink | undefined {
    const { context } = this;
    if (!context.hasServer || !this.#source.canSort?.(key)) return undefined;
    const state = first?.key !== key ? undefined : first.direction === 'asc' ? 'ascending' : 'descending';
    const changes = { [paramOf(this, 'sort')]: state === 'ascending' ? `-${key}` : key, [paramOf(this, 'page')]: null };
    return { url: context.url.current(changes), state };
  }

  #updateInPlace(): void {
    this.page.registerBundle('mullion-in-place');
    this.attributes = joinAttributes(this.attributes, {
      'data-mullion': 'InPlace',
      'data-in-place': this.page.stableId(this.id),
      'data-detached': this.page.isAjax,
    });
  }

  get #source(): DataProvider<Row> {
    return (this.#provider ??= toProvider<Row>(this.dataProvider));
  }

  #order(sortKeys: readonly string[]): SortOrder[] {
    if (typeof this.defaultSort !== 'string')
      throw refuse('defaultSort', 'text such as "-date,title"', this.defaultSort);
    const defaults = this.defaultSort.split(',').flatMap((term) => (term.trim() === '' ? [] : toOrder(term.trim())));
    const term = sortKeys.length === 0 ? undefined : readParam(this, paramOf(this, 'sort'));
    const asked = term === undefined ? undefined : toOrder(term);
    if (asked === undefined || !sortKeys.includes(asked.key) || !this.#source.canSort?.(asked.key)) return defaults;
    return [asked, ...defaults.filter(({ key }) => key !== asked.key)];
  }
}

function toOrder(term: string): SortOrder {
  return term.startsWith('-') ? { key: term.slice(1), direction: 'desc' } : { key: term, direction: 'asc' };
}

function toProvider<Row>(given: unknown): DataProvider<Row> {
  if (Array.isArray(given) || isThenable(given)) return new ArrayDataProvider(given as Row[]);
  const provider = given as Partial<DataProvider<Row>> | undefined;
  if (typeof provider?.count === 'function' && typeof provider.rows === 'function')
    return provider as DataProvider<Row>;
  throw refuse('dataProvider', 'an array, a promise of one, or an object with count() and rows()', given);
}
