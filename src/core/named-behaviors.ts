import { errors } from './errors.js';
import { suggest } from './suggest.js';

/** The behaviors that one emitter has by name. */
export class NamedBehaviors<Behavior> {
  /** One that is disabled has no `detach`. */
  private readonly all = new Map<string, { behavior: Behavior; detach: (() => void) | undefined }>();

  /** `attach` adds a behavior's handlers, and returns the function that takes them away. */
  constructor(private readonly attach: (behavior: Behavior) => () => void) {}

  /** Takes the place of any other of that name. Returns the function that removes this one. */
  add(name: string, behavior: Behavior): () => void {
    const entry = { behavior, detach: this.attach(behavior) };
    this.remove(name);
    this.all.set(name, entry);
    return () => void (this.all.get(name) === entry && this.remove(name));
  }

  get(name: string): Behavior | undefined {
    return this.all.get(name)?.behavior;
  }

  remove(name: string): Behavior | undefined {
    const entry = this.all.get(name);
    this.all.delete(name);
    entry?.detach?.();
    return entry?.behavior;
  }

  setEnabled(name: string, isEnabled: boolean): void {
    const entry = this.all.get(name);
    if (entry === undefined)
      throw errors.MULLION_UNKNOWN_BEHAVIOR(String(name), suggest(String(name), this.all.keys()));
    if (isEnabled) entry.detach ??= this.attach(entry.behavior);
    else entry.detach = void entry.detach?.();
  }
}
