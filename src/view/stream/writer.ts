import { setImmediate as nextTurn } from 'node:timers/promises';
import { awaitedLater } from '../../core/maybe-promise.js';
import { FLUSH_AT, type Hole, Html, Pending } from '../../html/html.js';
import { LandmarkHole, Landmarks } from '../assets/landmarks.js';
import { POSITIONS } from '../assets/types.js';
import type { Deadline } from '../rendering/deadline.js';
import { Place } from '../rendering/place.js';
import { Deferred } from './defer.js';
import { LateAssets } from './late-assets.js';
import { Nesting } from './nesting.js';
import type { Stream } from './stream.js';
import { anchor, delivery } from './swap.js';

/** Comes before a wait: what has been written so far should be sent. */
const PAUSE = Symbol('pause');

type Piece = string | Buffer | typeof PAUSE;
type Pieces = AsyncGenerator<Piece>;

/** The page, or a deferred region of it. */
interface Section {
  nesting: Nesting;
  /** For a region: what starts each of those inside it, which can be delivered only after it. */
  inner?: (() => void)[];
}

export interface WriterSetup {
  stream: Stream;
  top: Place;
  deadline: Deadline;
  /** Rejects when the client leaves. */
  left: Promise<never>;
  /** What a region shows when it fails. */
  partialError(place: Place): Promise<Html>;
}

/** Turns a page that is still being rendered into chunks, in document order but for its deferred regions. */
export class PageWriter {
  private readonly assets: LateAssets;
  private hasText = false;
  private paused = false;
  private regions = 0;
  private delivered = 0;
  /** Deferred regions whose fallback has been written. */
  private awaited = 0;
  private readonly ready: { id: string; place: Place; content: string; inner: (() => void)[] }[] = [];
  private wake: (() => void) | undefined;

  constructor(private readonly setup: WriterSetup) {
    this.assets = new LateAssets(setup.top);
  }

  /** Fails only before its first chunk, or when the client leaves. */
  async *chunks(page: Html): AsyncGenerator<Buffer> {
    let held: Buffer[] = [];
    let size = 0;
    for await (const piece of this.whole(page)) {
      if (piece !== PAUSE) size += held[held.push(Buffer.from(piece)) - 1]!.length;
      if (!this.hasText || size === 0 || (piece !== PAUSE && size < FLUSH_AT)) continue;
      yield Buffer.concat(held);
      [held, size] = [[], 0];
    }
    yield Buffer.concat(held);
  }

  private async *whole(page: Html): Pieces {
    yield* this.write(page, { nesting: new Nesting() });
    yield* this.end();
  }

  private async *write(markup: Html, section: Section): Pieces {
    for (const piece of markup.pieces()) {
      if (typeof piece === 'string' || Buffer.isBuffer(piece)) {
        if (!this.hasText && /\S/.test(piece.toString())) yield this.begin();
        section.nesting.read(piece.toString('latin1'));
        yield piece;
      } else if (piece instanceof Pending) yield* this.pending(piece, section);
      else if (piece instanceof Deferred)
        yield* section.nesting.isEnclosed ? this.write(piece.content, section) : this.deferred(piece, section);
      else if (piece instanceof LandmarkHole) yield* section.inner ? [] : this.landmark(piece);
      else yield* this.write(this.filled(piece), section);
    }
  }

  /** The assets that have no landmark to wait for. */
  private begin(): string {
    const { top, stream } = this.setup;
    this.hasText = true;
    stream.start();
    const landmarks = top.ledger.state(Landmarks);
    return this.assets
      .at(POSITIONS.filter((position) => position !== 'end' && !landmarks.homeOf(position, top)))
      .toString();
  }

  private async *landmark({ positions }: LandmarkHole): Pieces {
    if (positions.includes('end')) yield* this.end();
    else if (positions.length > 0) yield this.assets.at(positions).toString();
  }

  private async *end(): Pieces {
    yield this.assets.at(['end']).toString();
    while (this.awaited > 0) {
      yield* this.deliver();
      yield PAUSE;
      if (this.awaited > 0) await Promise.race([this.nextReady(), this.setup.left]);
    }
  }

  private filled(hole: Hole): Html {
    try {
      const markup = hole.fill();
      return markup instanceof Html ? markup : new Html(markup);
    } catch (error) {
      this.fail(error);
      return new Html('');
    }
  }

  private async *pending(pending: Pending, section: Section): Pieces {
    const { deadline, left, top } = this.setup;
    const isInOpenPage = section.inner === undefined && !section.nesting.isEnclosed;
    const owner = pending.origin?.owner instanceof Place ? pending.origin.owner : undefined;
    let outcome: Html | { error: unknown } | undefined;
    const settled = deadline
      .race(pending.promise, () => pending)
      .then(
        (markup) => (outcome = markup),
        (error: unknown) => (outcome = { error }),
      );
    // Parts that are ready together go in one chunk. The first is not held back for them.
    if (this.paused) await Promise.race([settled, nextTurn()]);
    this.paused = true;
    while (outcome === undefined) {
      // Only where a view or widget is about to start is it certain that an element can stand.
      const canDeliver = owner !== undefined && isInOpenPage;
      if (canDeliver) yield* this.deliver();
      yield PAUSE;
      await Promise.race([settled, left, ...(canDeliver ? [this.nextReady()] : [])]);
    }

    let place = owner;
    if (!(outcome instanceof Html)) {
      this.fail(outcome.error);
      if (!pending.inText) return;
      outcome = await this.setup.partialError((place = (owner ?? top).part()));
    }
    // Inside a deferred region they would be marked as sent, though another region that needs them may arrive first.
    // Inside an <svg> or its like they would not load, so they wait for the end of the page.
    if (place !== undefined && isInOpenPage) yield this.assets.of(place, ['head', 'begin']).toString();
    yield* this.write(outcome, section);
  }

  private async *deferred({ place, content, fallback }: Deferred, outer: Section): Pieces {
    const id = `mullion-${++this.regions}`;
    this.awaited++;
    this.assets.withheld.add(place);
    if (!this.hasText) yield this.begin();
    const nesting = outer.nesting.branch();
    const start = (): void => void awaitedLater(this.collect(id, place, content, nesting));
    const [open, close] = nesting.cellFor(fallback);
    if (outer.inner === undefined) start();
    else outer.inner.push(start);
    yield anchor(id, 'from');
    yield* this.write(new Html(open), outer);
    yield* this.write(fallback, outer);
    yield* this.write(new Html(close), outer);
    yield anchor(id, 'to');
  }

  private async collect(id: string, place: Place, markup: Html, nesting: Nesting): Promise<void> {
    const inner: (() => void)[] = [];
    let content = '';
    for await (const piece of this.write(markup, { nesting, inner })) if (piece !== PAUSE) content += piece.toString();
    this.ready.push({ id, place, content, inner });
    this.wake?.();
  }

  private nextReady(): Promise<void> {
    return this.ready.length > 0 ? Promise.resolve() : new Promise((wake) => (this.wake = wake));
  }

  private *deliver(): Generator<Piece> {
    for (const { id, place, content, inner } of this.ready.splice(0)) {
      this.awaited--;
      this.assets.withheld.delete(place);
      yield this.assets.of(place, ['head', 'begin']).toString();
      yield delivery(id, content, place.render.tokens.nonce, this.delivered++ === 0);
      yield this.assets.of(place, ['end']).toString();
      for (const start of inner) start();
    }
  }

  private fail(error: unknown): void {
    if (!this.hasText) throw error;
    this.setup.stream.log(error);
  }
}
