import { configure, isClass, readDefinition, type Constructor } from '../configure.js';
import { errors } from './errors.js';
import { suggest } from '../suggest.js';

/** A function that makes the component, its class, its class with field values, or `{ enabled: false }`. */
export type ComponentDefinition<T, Owner> =
  | ((owner: Owner) => T)
  | Constructor<T>
  | ({ class: Constructor<T>; enabled?: boolean } & Record<string, unknown>)
  | { enabled: false };

const BEING_MADE = Symbol('being made');

/** Named objects that are made on first use, and closed together. */
export class ComponentSet<Owner> {
  readonly #owner: Owner;
  readonly #parent: ComponentSet<Owner> | undefined;
  readonly #makers = new Map<string, () => unknown>();
  readonly #instances = new Map<string, unknown>();
  /** Shared with the parent, so that all close in the reverse of the order they were made in. */
  readonly #made: unknown[];

  constructor(owner: Owner, parent?: ComponentSet<Owner>) {
    this.#owner = owner;
    this.#parent = parent;
    this.#made = parent === undefined ? [] : parent.#made;
  }

  ids(): string[] {
    return [...this.#makers.keys(), ...(this.#parent?.ids() ?? [])];
  }

  set(id: string, definition: ComponentDefinition<unknown, Owner>): void {
    this.#makers.set(id, this.#makerFor(id, definition));
    this.#instances.delete(id);
  }

  get(id: string): unknown {
    const holder = this.#holderOf(id);
    if (holder === undefined) throw errors.MULLION_UNKNOWN_COMPONENT(id, suggest(id, this.ids()));
    const instance = holder.#instances.get(id);
    if (instance === BEING_MADE) throw errors.MULLION_COMPONENT_CYCLE(id);
    return holder.#instances.has(id) ? instance : holder.#make(id);
  }

  /** Closes every component that was made, even if some fail to, and then throws what they threw. */
  async close(): Promise<void> {
    const failures: unknown[] = [];
    for (const made of new Set(this.#made.splice(0).reverse())) {
      // A component that could not be made has nothing to close, and whoever asked for it got the error.
      const component = (await Promise.resolve(made).catch(() => null)) as Record<PropertyKey, unknown> | null;
      const close = component?.close ?? component?.[Symbol.asyncDispose] ?? component?.[Symbol.dispose];
      try {
        if (typeof close === 'function') await close.call(component);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures.length === 1 ? failures[0] : new AggregateError(failures);
  }

  #holderOf(id: string): ComponentSet<Owner> | undefined {
    if (this.#makers.has(id)) return this;
    return this.#parent === undefined ? undefined : this.#parent.#holderOf(id);
  }

  #make(id: string): unknown {
    this.#instances.set(id, BEING_MADE);
    try {
      const instance = this.#makers.get(id)?.();
      this.#instances.set(id, instance);
      this.#made.push(instance);
      return instance;
    } catch (error) {
      this.#instances.delete(id);
      throw error;
    }
  }

  #makerFor(id: string, definition: ComponentDefinition<unknown, Owner>): () => unknown {
    if (typeof definition === 'function' && !isClass(definition)) {
      return () => (definition as (owner: Owner) => unknown)(this.#owner);
    }
    if ((definition as { enabled?: boolean } | undefined)?.enabled === false) return () => null;
    const [type, values] = readDefinition(definition as Constructor<object>, `components.${id}`);
    delete values.enabled;
    return () => {
      const component: { init?: (owner: Owner) => void } = configure(new type(), values, `components.${id}.`);
      component.init?.(this.#owner);
      return component;
    };
  }
}
