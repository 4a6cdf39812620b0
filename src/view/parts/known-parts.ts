import { orNothing } from '../../core/attempt.js';
import type { MullionError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { isRecord } from '../../html/merge-attributes.js';
import { describeType } from '../errors.js';
import type { SearchPath } from '../files/search-path.js';
import type { ViewModule } from '../files/view-module.js';
import type { View } from '../files/view.js';
import { errors } from './errors.js';
import { attributesIn } from './part-set.js';

/** The parts and states that the views of one widget name, under any theme. */
export class KnownParts {
  /** Each part's states, in the order that they are written. */
  readonly states = new Map<string, Set<string>>();
  /** Whether one of the views reads data named `parts`. */
  readsProp = false;
  /** Whether none of the views calls `$part`. */
  isEmpty = true;
  /** Whether a view computes a part's name, or cannot be read, so that any name may be right. */
  private isOpen = false;
  /** The parts whose states are computed. */
  private readonly openParts = new Set<string>();
  private readonly seen = new Map<SearchPath, Set<string>>();

  constructor(private readonly owner: string) {}

  /** Takes in a view, those that it overrides, and those that it includes. */
  add(view: View | undefined, searchPath: SearchPath, module: ViewModule): void {
    const seen = this.seen.get(searchPath) ?? this.seen.set(searchPath, new Set()).get(searchPath)!;
    if (view === undefined || seen.size === seen.add(view.template.source.file).size) return;
    const found = orNothing(() => view.template.compiled.parts);
    if (found === undefined) return void (this.isOpen = true);
    this.readsProp ||= found.readsProp;
    this.isEmpty &&= found.uses.length === 0;
    for (const { name, states } of found.uses) {
      if (name === undefined) this.isOpen = true;
      else this.states.set(name, new Set([...(this.states.get(name) ?? []), ...(states ?? [])]));
      if (name !== undefined && states === undefined) this.openParts.add(name);
    }
    for (const name of found.includes) {
      if (name === undefined) this.isOpen = true;
      else if (name !== '@parent')
        this.add(
          orNothing(() => searchPath.lookUp(name, view.folder, module)),
          searchPath,
          module,
        );
    }
    this.add(
      orNothing(() => view.parent),
      searchPath,
      module,
    );
  }

  /** What is wrong with a key such as `item:current`, if anything. */
  mistakeIn(key: string): MullionError | undefined {
    if (this.isOpen) return undefined;
    const [name = '', ...states] = key.split(':');
    const known = this.states.get(name);
    if (known === undefined) return errors.MULLION_UNKNOWN_PART(this.owner, name, suggest(name, this.states.keys()));
    const state = this.openParts.has(name) ? undefined : states.find((each) => !known.has(each));
    return state === undefined
      ? undefined
      : errors.MULLION_UNKNOWN_STATE(this.owner, name, state, suggest(state, known));
  }

  /** What is wrong with an object of parts, each with the key that it is about. */
  mistakesIn(parts: unknown): [error: MullionError, ...key: string[]][] {
    if (parts == null || parts === false) return [];
    if (!isRecord(parts)) {
      const example = '{ "root": { "class": "wide" } }';
      return [[errors.MULLION_BAD_PARTS(`The parts of ${this.owner}`, example, describeType(parts))]];
    }
    return Object.entries(parts).flatMap(([key, value]): [MullionError, string][] => {
      const error =
        value == null || value === false || attributesIn(value) !== undefined
          ? this.mistakeIn(key)
          : errors.MULLION_BAD_PARTS(`The part "${key}"`, '{ "class": "wide" }', describeType(value));
      return error === undefined ? [] : [[error, key]];
    });
  }
}
