import type { Html } from '../../html/html.js';

/** What templates need to know of a page that is sent while it is still being rendered. */
export class Stream {
  private readonly sent = new Set<string>();
  private readonly logged = new Set<unknown>();
  /** Set once the first byte has gone. Until then a failure is the whole page's, and is its caller's to log. */
  private started = false;
  private readonly early: unknown[] = [];
  private readonly watched: Promise<void>[] = [];

  constructor(
    /** Whether deferred regions wait in their places. */
    readonly inOrder: boolean,
    private readonly onError: (error: unknown) => void,
  ) {}

  start(): void {
    this.started = true;
    for (const error of this.early) this.log(error);
  }

  /** Logs an error once, however many regions it fails. */
  log(error: unknown): void {
    if (!this.started) this.early.push(error);
    else if (!this.logged.has(error)) {
      this.logged.add(error);
      this.onError(error);
    }
  }

  /** Logs the failure of work that has no region to show it in, such as a block that is never printed. */
  watch(markup: Html): void {
    if (markup.waiting !== null) this.watched.push(markup.waiting.catch((error: unknown) => this.log(error)));
  }

  /** Resolves once no part of the page is at work, whether or not it was sent. */
  async finished(): Promise<void> {
    while (this.watched.length > 0) await Promise.all(this.watched.splice(0));
  }

  /** Notes that the page has used something, such as `the title`, for good. */
  use(what: string): void {
    this.sent.add(what);
  }

  hasUsed(what: string): boolean {
    return this.sent.has(what);
  }
}
