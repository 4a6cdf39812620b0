import type { Html } from '../../html/html.js';
import type { Locale } from '../../i18n/i18n.js';
import type { AssetMaker } from '../assets/asset-maker.js';
import { Deadline, firstPending } from './deadline.js';
import type { Catalog } from '../files/catalog.js';
import type { SearchPath } from '../files/search-path.js';
import type { Theme } from '../files/themes.js';
import type { Host } from '../page/host.js';
import type { CacheScope } from '../page/ledger.js';
import type { Stream } from '../stream/stream.js';
import type { PageEvents } from './page-events.js';
import type { Tracer } from './tracer.js';

/** The values that differ on every request. */
export type TokenName = 'nonce' | 'csrf';

export type Tokens = { readonly [Name in TokenName]?: string };

type Choices = Pick<PageState, 'theme' | 'language' | 'timeZone' | 'module'>;

/** What holds for one page as a whole: whom it is for, its theme and language, and how long it may take. */
export class PageState {
  readonly theme: Theme | undefined;
  readonly language: string;
  readonly timeZone: string | undefined;
  /** The id of the module whose route is being answered, which has messages of its own. */
  readonly module: string | undefined;
  /** Set once the page is to be sent as it becomes ready. */
  stream: Stream | undefined;
  /** Whether what was rendered last takes the page's assets, as a part does not. */
  isPage = false;
  /** Set by a server, which can tell when the client leaves. */
  client: { onLeave(callback: () => void): void } | undefined;
  tracer: Tracer | undefined;
  events: PageEvents | undefined;
  /** Whether it has either of those two, which need each view's and widget's markup on its own. */
  isObserved = false;
  /** The cached regions that are being rendered. */
  cacheScopes: Set<CacheScope> | undefined;
  /** The cached region whose holes are being filled. */
  recording: CacheScope | undefined;
  /** Set while cached markup is taken down: what a token prints as, so that it can be found again. */
  probe: string | undefined;
  /** The names that `.ejs` views assign to without declaring them. */
  assigned: Record<string, unknown> | undefined;
  private aborter: AbortController | undefined;
  private chosenPath: SearchPath | undefined;
  private chosenLocale: Locale | undefined;
  private running = 0;
  private stray: Error | undefined;

  constructor(
    readonly catalog: Catalog,
    readonly host: Host,
    readonly tokens: Tokens,
  ) {
    this.language = catalog.site.language;
    this.timeZone = catalog.site.timeZone;
  }

  choose(choices: Partial<Choices>): void {
    Object.assign(this, choices);
    this.chosenPath = this.chosenLocale = undefined;
  }

  get searchPath(): SearchPath {
    return (this.chosenPath ??= this.catalog.searchPath(this.theme, this.language));
  }

  get locale(): Locale {
    return (this.chosenLocale ??= this.catalog.site.i18n.locale(this.language, this.timeZone, this.theme, this.module));
  }

  get assetMaker(): AssetMaker {
    return this.catalog.assetMaker(this.theme);
  }

  get signal(): AbortSignal {
    return this.abortable.signal;
  }

  /** Whether the signal has told anyone to stop, because the client left or the time ran out. */
  get isAborted(): boolean {
    return this.aborter?.signal.aborted === true;
  }

  get isAbandoned(): boolean {
    const signal = this.aborter?.signal;
    return signal?.aborted === true && (signal.reason as Error).name === 'AbortError';
  }

  /** Whether an error is only the signal's own, passed on after the client has left. */
  isAbandonedWith(error: unknown): boolean {
    const isAbort = (link: unknown, depth: number): boolean =>
      link instanceof Error && depth > 0 && (link.name === 'AbortError' || isAbort(link.cause, depth - 1));
    return this.isAbandoned && isAbort(error, 5);
  }

  private get abortable(): AbortController {
    if (this.aborter === undefined) {
      const aborter = (this.aborter = new AbortController());
      this.client?.onLeave(() => aborter.abort());
    }
    return this.aborter;
  }

  startDeadline(): Deadline {
    return new Deadline(this.catalog.site.renderTimeout, (error) => this.abortable.abort(error));
  }

  /** Waits for what was rendered at the top of the page. It also fails with an error that had no caller meanwhile. */
  protected async finish(markup: Html): Promise<void> {
    this.running++;
    try {
      await this.inTime(markup);
    } finally {
      this.running--;
    }
    if (this.stray !== undefined) throw this.stray;
  }

  /** Waits for markup to be complete, if it is not, but no longer than `renderTimeout`. */
  inTime(markup: Html): void | Promise<void> {
    if (markup.waiting === null) return;
    const deadline = this.startDeadline();
    return deadline.race(markup.waiting, () => firstPending(markup)).finally(() => deadline.cancel());
  }

  /** Takes an error that has no caller to be thrown to. Returns false if the page is already gone. */
  failWith(error: Error): boolean {
    if (this.running > 0) this.stray ??= error;
    return this.running > 0;
  }
}
