import { copyData } from '../../core/plain-data.js';
import type { Place } from '../rendering/place.js';
import type { LedgerState } from './ledger.js';
import { OrderedValues } from './ordered-values.js';

/** The name that the title is kept under, which no param can have. */
export const TITLE = Symbol('title');

export type ValueName = string | typeof TITLE;

/** The page's title and params. */
export class PageValues implements LedgerState {
  readonly byName = new Map<ValueName, OrderedValues<unknown>>();

  moveTo(place: Place): void {
    for (const [name, { last }] of this.byName) setValue(place, name, last!.value);
  }
}

function describe(name: ValueName): string {
  return name === TITLE ? 'the title' : `the param "${name}"`;
}

export function setValue(place: Place, name: ValueName, value: unknown): void {
  const { byName } = place.ledger.state(PageValues);
  if (!byName.has(name)) byName.set(name, new OrderedValues());
  byName.get(name)!.add(place, value);
  if (place.stream?.hasUsed(describe(name)) && place.layoutLevel === 0) place.reportTooLate(describe(name));
}

export function readValue(place: Place, name: ValueName): unknown {
  if (place.render.stream !== undefined && place.layoutLevel > 0) place.render.stream.use(describe(name));
  const entry = place.ledger.ask(PageValues, ({ byName }) => byName.get(name)?.seenFrom(place));
  // A change that cached markup made to a value from outside would be made on a miss alone, so it is refused.
  const { cacheScope } = place.ledger;
  const isForeign = cacheScope !== undefined && entry?.place.ledger.cacheScope !== cacheScope;
  if (isForeign) place.ledger.dependOn(name === TITLE ? 'title' : `param:${name}`, entry?.value);
  return isForeign ? copyData(entry?.value, Object.freeze) : entry?.value;
}

/** An object through which one place reads and sets the params. */
export function paramsAt(place: Place): Record<string, unknown> {
  const read = (name: string | symbol): unknown => (typeof name === 'string' ? readValue(place, name) : undefined);
  const write = (name: string | symbol, value?: unknown): boolean => (setValue(place, String(name), value), true);
  const names = (): string[] => {
    const all = new Set<ValueName>();
    place.ledger.ask(PageValues, ({ byName }) => byName.forEach((_, name) => all.add(name)));
    return [...all].filter((name): name is string => read(name) !== undefined).sort();
  };
  return new Proxy<Record<string, unknown>>(
    {},
    {
      get: (_, name) => read(name),
      set: (_, name, value) => write(name, value),
      deleteProperty: (_, name) => write(name),
      has: (_, name) => read(name) !== undefined,
      ownKeys: names,
      getOwnPropertyDescriptor: (_, name) =>
        read(name) === undefined
          ? undefined
          : { value: read(name), enumerable: true, configurable: true, writable: true },
    },
  );
}
