import { suggest } from '../../core/suggest.js';
import { isRecord } from '../../html/merge-attributes.js';
import { describeType } from '../../view/errors.js';
import { errors } from './errors.js';

/** A list in which `allowed && item` can stand. A string is short for an item. */
export type ItemList<Item> = readonly (Item | string | false | null | undefined)[];

export function refuse(prop: string, wanted: string, given: unknown): Error {
  const shown = typeof given === 'number' || typeof given === 'string' ? JSON.stringify(given) : describeType(given);
  return errors.MULLION_BAD_PROP(prop, `must be ${wanted}, but is ${shown}.`);
}

/** The visible items of a list, as objects with none but the known keys. */
export function readItems<Item extends { visible?: unknown }>(
  prop: string,
  list: ItemList<Item>,
  keys: readonly (keyof Item & string)[],
  expand: (short: string) => Item,
): Item[] {
  if (!Array.isArray(list)) throw refuse(prop, 'a list', list);
  return (list as ItemList<Item>).flatMap((item, index): Item | [] => {
    if (!item) return [];
    if (typeof item === 'string') return expand(item);
    if (!isRecord(item)) throw refuse(`${prop}[${index}]`, 'an object or a string', item);
    const unknown = Object.keys(item).find((key) => key !== 'visible' && !keys.includes(key as keyof Item & string));
    if (unknown !== undefined) {
      const hint = suggest(unknown, [...keys, 'visible']);
      throw errors.MULLION_BAD_PROP(`${prop}[${index}]`, `has the unknown key "${unknown}".${hint}`);
    }
    // `visible: user?.isAdmin` must hide the item from a guest.
    return 'visible' in item && !item.visible ? [] : item;
  });
}

export function expectWhole(prop: string, value: unknown, least: number): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  throw refuse(prop, `a whole number, ${least} or more`, value);
}
