import { Controller, createApp, Model, type Rules } from 'mullion';
import { createViews } from 'mullion/view';
import { type Result, timeEachAsync } from './measure.js';

const GRID = `<% widget('GridView', {
  dataProvider: rows,
  pageSize: false,
  defaultSort: sort,
  columns: [
    'id',
    'name',
    'inStock',
    { attribute: 'price', format: ['currency', 'EUR'], attributes: { class: 'amount' } },
    { label: 'Edit', value: (row) => $html.a('Edit', '/products/' + row.id) },
  ],
}) %>`;

function makeRows(count: number): object[] {
  return Array.from({ length: count }, (_, id) => ({
    id,
    name: `Product <${(id * 7919) % count}>`,
    inStock: id % 3 > 0,
    price: ((id * 104_729) % 100_003) / 100,
  }));
}

class ProductSearch extends Model {
  name = '';
  inStock = false;

  override rules(): Rules<this> {
    return [[['name', 'inStock'], 'safe']];
  }
}

/** The time for a page of a filtered grid with 100,000 rows, over that with 10,000. */
async function filteredRatio(): Promise<number> {
  const tables: Record<string, object[]> = { small: makeRows(10_000), large: makeRows(100_000) };
  class SiteController extends Controller {
    actionIndex(): unknown {
      const dataProvider = tables[String(this.request.query.size)];
      const columns = ['id', 'name', 'inStock', 'price'];
      return this.widget('GridView', { id: 'grid', dataProvider, filterModel: new ProductSearch(), columns });
    }
  }
  const app = await createApp({
    basePath: import.meta.dirname,
    controllerMap: { site: SiteController },
    logger: false,
  });
  const task = (size: string) => async (): Promise<void> => {
    const query = `size=${size}&ProductSearch[name]=DUCT&ProductSearch[inStock]=1&grid-sort=-name&grid-page=3`;
    const { body } = await app.inject(`/?${query}`);
    if (!body.includes('Showing 41–60')) throw new Error(`The grid is not on the page:\n${body}`);
  };
  const times = await timeEachAsync({ small: task('small'), large: task('large') });
  await app.close();
  return times.large / times.small;
}

export default async function (): Promise<Result[]> {
  const views = await createViews();
  views.define('@grid', GRID);
  const task = (count: number, sort: string): (() => Promise<Buffer>) => {
    const rows = makeRows(count);
    return async () => (await views.render('@grid', { rows, sort })).toBuffer();
  };
  const times = await timeEachAsync({
    small: task(1_000, ''),
    large: task(10_000, ''),
    smallSorted: task(1_000, '-price'),
    largeSorted: task(10_000, '-price'),
  });
  return [
    { name: 'time for a GridView of 10,000 rows over one of 1,000', ratio: times.large / times.small, atMost: 14 },
    { name: 'the same, sorted', ratio: times.largeSorted / times.smallSorted, atMost: 14 },
    { name: 'time for a filtered, sorted page of 100,000 rows over 10,000', ratio: await filteredRatio(), atMost: 14 },
  ];
}
