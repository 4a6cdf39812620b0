import type { Place } from './place.js';
import { Timeline } from './timeline.js';

export class Titles extends Timeline<string> {}

/** The page's `params`: each name has a timeline, as the title has. */
export class PageParams {
  readonly timelines = new Map<string, Timeline<unknown>>();

  set(place: Place, name: string, value: unknown): void {
    let timeline = this.timelines.get(name);
    if (timeline === undefined) this.timelines.set(name, (timeline = new Timeline()));
    timeline.add(place, value);
  }

  /** An object through which one place reads and sets them. */
  seenFrom(place: Place): Record<string, unknown> {
    const read = (name: string | symbol): unknown => this.timelines.get(name as string)?.seenFrom(place)?.value;
    const write = (name: string | symbol, value?: unknown): boolean => (this.set(place, String(name), value), true);
    return new Proxy<Record<string, unknown>>(
      {},
      {
        get: (_, name) => read(name),
        set: (_, name, value) => write(name, value),
        deleteProperty: (_, name) => write(name),
        has: (_, name) => read(name) !== undefined,
        ownKeys: () => [...this.timelines.keys()].filter((name) => read(name) !== undefined).sort(),
        getOwnPropertyDescriptor: (_, name) =>
          read(name) === undefined
            ? undefined
            : { value: read(name), enumerable: true, configurable: true, writable: true },
      },
    );
  }
}
