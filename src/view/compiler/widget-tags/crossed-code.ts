import { at } from '../errors.js';
import type { TokenWatcher } from '../syntax/script.js';
import type { Source } from '../source.js';
import { errors } from './errors.js';
import type { Element } from './find-elements.js';
import { fullName } from './read-tag.js';

/** Refuses code whose braces pair with those that were generated for an element. It may parse, and mean something else. */
export function watchBraces(blocks: readonly Element[], source: Source): TokenWatcher {
  const starts = new Map(blocks.map((element) => [element.open.start, element]));
  const ends = new Map(blocks.map((element) => [element.close!.start, element]));
  const open: (Element | undefined)[] = [];
  return (label, offset) => {
    if (label === '{' || label === '${') open.push(starts.get(offset));
    if (label !== '}') return;
    const [started, ended] = [open.pop(), ends.get(offset)];
    if (started === ended) return;
    const { open: tag, close } = (started ?? ended)!;
    const [opened, closed] = [source.describe(tag.start), source.describe(close!.start)];
    throw at(errors.MULLION_TAG_CROSSES_CODE(fullName(tag), opened, closed), offset);
  };
}
