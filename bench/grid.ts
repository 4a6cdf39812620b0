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
  ];
}
