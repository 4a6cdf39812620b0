import type { Html } from '../html/html.js';
import type { Catalog } from './files/catalog.js';
import type { SearchPath } from './files/search-path.js';
import type { Theme } from './files/themes.js';
import type { Host } from './host.js';
import { Place } from './place.js';
import { Region } from './region.js';
import type { Timeline } from './timeline.js';

/** Everything that rendering one page changes. Nothing in it is shared with another page. */
export class Render {
  readonly root: Place = new Place(this);
  /** The output while no template code is running. What is written to it would be lost, so that is reported. */
  readonly idle: Region = new Region(this.root);
  /** Where template code writes now. */
  out: Region = this.idle;
  theme: Theme | undefined;
  language: string;
  title: Timeline<string> | undefined;
  private chosenPath: SearchPath | undefined;
  private states: Map<unknown, unknown> | undefined;
  private running = 0;
  private stray: Error | undefined;

  constructor(
    readonly catalog: Catalog,
    readonly host: Host,
  ) {
    this.language = catalog.sourceLanguage;
  }

  choose(theme: Theme | undefined, language: string): void {
    this.theme = theme;
    this.language = language;
    this.chosenPath = undefined;
  }

  get searchPath(): SearchPath {
    return (this.chosenPath ??= this.catalog.searchPath(this.theme, this.language));
  }

  /** State that another layer keeps for the page, made on first use. */
  state<T>(State: new () => T): T {
    const states = (this.states ??= new Map());
    if (!states.has(State)) states.set(State, new State());
    return states.get(State) as T;
  }

  /** Renders from the top of the page. The result is a promise only if something in it has to wait. */
  complete(work: (root: Place) => Html): Html | Promise<Html> {
    const markup = work(this.root);
    if (markup.waiting === null) return markup;
    this.running++;
    return markup.waiting
      .finally(() => this.running--)
      .then(() => {
        if (this.stray !== undefined) throw this.stray;
        this.root.join();
        return markup;
      });
  }

  /** Takes an error that has no caller to be thrown to. Returns false if the page is already gone. */
  failWith(error: Error): boolean {
    if (this.running > 0) this.stray ??= error;
    return this.running > 0;
  }
}
