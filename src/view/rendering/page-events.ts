import type { CancellableEvent, StoppableEvent } from '../../core/events.js';
import { awaitedLater, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import { toText } from '../../html/escape-text.js';
import { Html, type PinnedOrigin, PlainText, promisedHtml } from '../../html/html.js';
import { toHtml } from '../../html/output.js';
import { errors } from '../errors.js';

export const PAGE_EVENTS = ['beforeRender', 'afterRender', 'beforeWidget', 'afterWidget'] as const;

type EventName = (typeof PAGE_EVENTS)[number];

/** Whoever holds the handlers, which is the application. */
export interface Listener {
  hasHandlers(name: EventName): boolean;
  trigger(name: EventName, event: StoppableEvent): MaybePromise<void>;
}

/** What a handler is given both before and after something is rendered. */
export interface OutputEvent extends CancellableEvent {
  /** Afterwards, the markup. A handler may put other `Html` in its place, or text. Beforehand, it is undefined. */
  result: Html | string | undefined;
}

/** Tells a listener what one page renders. A page has none unless something listens. */
export class PageEvents {
  /** The event of each view that has begun and not ended. */
  readonly running = new Map<object, OutputEvent>();

  constructor(private readonly listener: Listener) {}

  static for(listener: Listener): PageEvents | undefined {
    for (const name of PAGE_EVENTS) if (listener.hasHandlers(name)) return new PageEvents(listener);
    return undefined;
  }

  /** Returns false if a handler has cancelled. */
  before(name: EventName, event: OutputEvent): boolean {
    this.trigger(name, event);
    return event.isValid;
  }

  /** Returns what stands in place of the markup. With `waits`, the handlers run when that is complete. */
  after(name: EventName, event: OutputEvent, markup: Html, origin: PinnedOrigin, waits: boolean): Html {
    if (!this.listener.hasHandlers(name)) return markup;
    const isText = markup instanceof PlainText;
    const finish = (): Html => {
      event.result = markup;
      try {
        this.trigger(name, event);
      } catch (error) {
        throw origin.locate(error);
      }
      const result: unknown = event.result;
      if (result === markup) return markup;
      if (!isText) return toHtml(result, origin);
      return result instanceof PlainText
        ? result
        : new PlainText(result instanceof Html ? result : new Html(toText(result)));
    };
    if (markup.waiting === null || !waits) return finish();
    const later = promisedHtml(markup.waiting.then(finish), origin);
    return isText ? new PlainText(later) : later;
  }

  private trigger(name: EventName, event: OutputEvent): void {
    const outcome = this.listener.trigger(name, event);
    if (!isThenable(outcome)) return;
    void awaitedLater(Promise.resolve(outcome));
    throw errors.MULLION_ASYNC_HANDLER(name);
  }
}
