function ignore(): void {}

/** A promise that knows whether anyone has asked for its outcome. `await` asks through `then`, since it is a subclass. */
class Watched<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  isAwaited = false;

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(onValue, onError);
  }
}

/** Writes that a response must not overtake. A forgotten `await` then loses no write, hides no error and ends no process. */
export class UnfinishedWork {
  #work: Watched<unknown>[] = [];

  get isEmpty(): boolean {
    return this.#work.length === 0;
  }

  add<T>(work: Promise<T>): Promise<T> {
    const watched = new Watched<T>((resolve) => resolve(work));
    void Promise.prototype.then.call(watched, ignore, ignore);
    this.#work.push(watched);
    return watched;
  }

  /** Rejects with the first error that nobody has taken. */
  async finish(): Promise<void> {
    const outcomes = this.#work.splice(0).map((work) =>
      Promise.prototype.then.call(work, ignore, (error: unknown) => {
        if (!work.isAwaited) throw error;
      }),
    );
    await Promise.allSettled(outcomes);
    await Promise.all(outcomes);
  }
}
