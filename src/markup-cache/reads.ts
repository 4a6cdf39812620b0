import { findUnstorable } from '../core/plain-data.js';
import { isBlockFilled } from '../layouts/blocks/print.js';
import { ADDRESS_READ, type AddressPart, dependOnAddress } from '../view/page/address.js';
import { readValue, TITLE } from '../view/page/page-values.js';
import { providedForCache } from '../view/page/provided.js';
import type { Place } from '../view/rendering/place.js';
import type { Recording } from './recording.js';

/** Whether the title, params, blocks, provided values and URL that a recording read are the same at the place where it is wanted. */
export function readsHold({ reads }: Recording, place: Place): boolean {
  return reads.every(([name, json]) => {
    const value = currentValue(name, place);
    return (value === undefined || findUnstorable(value, name) === undefined) && JSON.stringify(value ?? null) === json;
  });
}

function currentValue(read: string, place: Place): unknown {
  const name = read.slice(read.indexOf(':') + 1);
  if (read.startsWith('block:')) return isBlockFilled(place, name) || undefined;
  if (read.startsWith('provided:')) return providedForCache(place, name);
  if (read.startsWith(ADDRESS_READ)) return dependOnAddress(place, name as AddressPart);
  return readValue(place, read === 'title' ? TITLE : name);
}
