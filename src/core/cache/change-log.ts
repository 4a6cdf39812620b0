/** Roughly, in bytes, what the log may hold. */
const ROOM = 256 * 1024;
const OVERHEAD = 64;

/** Tells a computation whether something that it depends on has changed since it began. */
export class ChangeLog {
  readonly #changes = new Map<string, number>();
  #now = 0;
  #bytes = 0;
  /** Everything counts as changed at this moment, since the details up to it are gone. */
  #forgotten = 0;

  get now(): number {
    return this.#now;
  }

  record(name: string): void {
    if (!this.#changes.has(name)) this.#bytes += OVERHEAD + 2 * name.length;
    this.#changes.set(name, ++this.#now);
    if (this.#bytes > ROOM) this.recordAll();
  }

  recordAll(): void {
    this.#changes.clear();
    this.#bytes = 0;
    this.#forgotten = ++this.#now;
  }

  changedSince(moment: number, name: string): boolean {
    return (this.#changes.get(name) ?? this.#forgotten) > moment;
  }
}
