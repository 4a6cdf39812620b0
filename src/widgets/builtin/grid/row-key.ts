import { isPlainObject } from '../../../core/plain-data.js';
import { pathReader } from '../../data/read-path.js';
import { refuse } from '../check-props.js';
import { errors } from '../errors.js';
import type { RowKey } from './columns.js';

/** A function that gives a row's key: one value, or an object of several. */
export function keyReader<Row>(rowKey: RowKey<Row>): (row: Row, index: number) => unknown {
  const read = readerOf(rowKey);
  return (row, index) => {
    const key = read(row, index);
    if (key != null && !(isPlainObject(key) && Object.values(key).includes(undefined))) return key;
    const named = typeof rowKey === 'function' ? '' : ` ${JSON.stringify(rowKey)}`;
    const problem = `finds no key${named} in row ${index + 1}. Set it to the property that tells the rows apart.`;
    throw errors.MULLION_BAD_PROP('rowKey', problem);
  };
}

function readerOf<Row>(rowKey: RowKey<Row>): (row: Row, index: number) => unknown {
  if (typeof rowKey === 'function') return rowKey;
  if (typeof rowKey === 'string') return pathReader(rowKey);
  if (!Array.isArray(rowKey) || rowKey.length === 0 || rowKey.some((name) => typeof name !== 'string'))
    throw refuse('rowKey', "a property's name, a list of them, or a function", rowKey);
  const readers = (rowKey as readonly string[]).map((name) => [name, pathReader(name)] as const);
  return (row) => Object.fromEntries(readers.map(([name, read]) => [name, read(row)]));
}
