import type { MullionError } from '../../core/errors.js';
import type { RouteValue } from '../../core/url-values.js';
import { ViewOutput } from '../../html/bytes/view-output.js';
import type { Html } from '../../html/html.js';
import { errors } from '../errors.js';
import { Ledger } from '../page/ledger.js';
import { urlAt } from '../page/urls.js';
import { PageState } from './page-state.js';
import type { Stream } from '../stream/stream.js';
import { type Label, type SourcePoint, type Step, TemplateError } from './template-error.js';

/*
 * How a page is rendered.
 *
 * Every view, widget and body runs in a Place, and the places of a page form a tree. Each place numbers its children in
 * the order that its own code makes them. A widget's id, and the order of titles, blocks and assets, follow from those
 * numbers, so they never depend on which promise settles first.
 *
 * Template code runs without waiting for as long as it can. While it runs, RenderState says where it is (`here`) and
 * what it writes to (`out`). Whoever runs a view or a body sets the two and puts them back afterwards, and so does an
 * `await`. A part that has to wait leaves a placeholder in the output, and the code after it goes on.
 */

const MAX_DEPTH = 200;

/** The template that runs in a place. */
export interface RunningTemplate {
  readonly scope: object;
  locate(error: unknown): TemplateError;
  warn(error: MullionError, at?: number): void;
}

/** A widget whose body is being written. */
export interface OpenWidget {
  readonly place: Place;
  /** What its caller was writing to. A function that runs too late has nothing. */
  readonly outer: ViewOutput | undefined;
}

/** An output that a widget's code has lent to a function which holds markup. */
export interface Loan {
  end(wrap: (markup: Html) => Html): Html;
}

/** A node in the tree of one page: a view, a widget or a body. */
export class Place {
  // Declared, not initialised, because class fields cost a call for each of the many places on a page.
  declare readonly render: RenderState;
  /** Where what is set here is kept. */
  declare ledger: Ledger;
  declare readonly parent: Place | undefined;
  declare readonly index: number;
  /** How many views and widgets it is inside. */
  declare readonly depth: number;
  declare readonly label: Label | undefined;
  /** The directive that made it. */
  declare readonly call: SourcePoint | undefined;
  declare frame: RunningTemplate | undefined;
  /** Whether it was made after its parent had started to wait. */
  declare readonly startedAfterWait: boolean;
  /** Whether it runs in the order that it is printed in, after all that is before it: no wait or layout has come between. */
  declare runsInOrder: boolean;
  declare children: number;
  /** Set once it has had to wait: from then on it runs side by side with what follows it. */
  declare hasWaited: boolean;
  /** Children below this index are complete, and its own code has waited for them. */
  declare joined: number;
  /** The widget whose body was begun here, and is not yet ended. */
  declare open: OpenWidget | undefined;
  /** How often a function whose markup is escaped for text has written here. */
  declare helperCalls: number;
  /** What few places ever need. */
  declare private extras: Extras | undefined;

  constructor(render: RenderState, parent?: Place, label?: Label, call?: SourcePoint, depth = 0, index = 0) {
    this.render = render;
    this.ledger = parent === undefined ? new Ledger() : parent.ledger;
    this.parent = parent;
    this.index = index;
    this.depth = depth;
    this.label = label;
    this.call = call;
    this.frame = undefined;
    this.startedAfterWait = parent !== undefined && parent.hasWaited;
    this.runsInOrder = parent === undefined || (parent.runsInOrder && !parent.hasWaited);
    this.children = 0;
    this.hasWaited = false;
    this.joined = 0;
    this.open = undefined;
    this.helperCalls = 0;
    this.extras = undefined;
  }

  /** The place of a view or widget inside this one. */
  nest(label: Label, call: SourcePoint | undefined): Place {
    return new Place(this.render, this, label, call, this.depthInside(label, call), this.children++);
  }

  /** The place of something that is no new level: a body, or a widget's own view. */
  part(label?: Label): Place {
    return new Place(this.render, this, label, undefined, this.depth, this.children++);
  }

  /** As `part`, for a body that may come to run itself. `label` is what to blame if it never stops. */
  deeper(label: Label, call: SourcePoint | undefined): Place {
    return new Place(this.render, this, undefined, undefined, this.depthInside(label, call), this.children++);
  }

  /** Whether a place is this one, or inside it. */
  holds(inner: Place): boolean {
    let place: Place | undefined = inner;
    while (place !== undefined && place !== this && place.depth >= this.depth) place = place.parent;
    return place === this;
  }

  depthInside(label: Label, call: SourcePoint | undefined): number {
    if (this.depth < MAX_DEPTH) return this.depth + 1;
    throw this.locate(errors.MULLION_TOO_DEEP(label.name, MAX_DEPTH), call);
  }

  /** Turns what was thrown here into an error at a point in a template, unless it already belongs to one. */
  locate(error: unknown, point: SourcePoint): TemplateError;
  locate(error: Error, point: SourcePoint | undefined): Error;
  locate(error: unknown, point: SourcePoint | undefined): unknown {
    if (error instanceof TemplateError || point === undefined) return error;
    return new TemplateError(error, point.source, point.at, this.steps);
  }

  /** Logs a mistake that the page survives, once: at the call that made this widget, or where this view is running. */
  warn(error: MullionError): void {
    if (this.frame !== undefined) this.frame.warn(error, this.label?.kind === 'widget' ? this.call?.at : undefined);
    else if (this.parent !== undefined) this.parent.warn(error);
    else this.render.catalog.site.report(`${error.code}: ${error.message}`);
  }

  /** The widget whose place this is, while its body is open. */
  get openWidget(): OpenWidget | undefined {
    const open = this.parent?.open;
    return open?.place === this ? open : undefined;
  }

  /** Notes that everything made here so far is complete. */
  join(): void {
    this.joined = this.children;
  }

  /** Makes the running code wait for some markup even if it is never printed, since it may fail, or set something. */
  hold(markup: Html): Html {
    if (markup.waiting === null) return markup;
    if (!this.render.isIdle) this.render.out.waitFor(markup.waiting);
    this.stream?.watch(markup);
    return markup;
  }

  /** Set if what is rendered here is sent as it becomes ready. What is cached, or in a boundary, is first completed. */
  get stream(): Stream | undefined {
    const { stream } = this.render;
    return stream === undefined || this.ledger.isApart ? undefined : stream;
  }

  /** Logs that a streamed page has already sent what is now being set here, such as `the title`. */
  reportTooLate(what: string): void {
    const error = errors.MULLION_TOO_LATE(what);
    const call = [...this.lineage()].find((step) => step.call !== undefined)?.call;
    this.stream?.log(this.render.here.frame?.locate(error) ?? this.locate(error, call));
  }

  /** A member of the page's host, such as its request. */
  fromHost(name: string): unknown {
    if (name === 'user' || name === 'session') this.ledger.guard(name);
    return Reflect.get(this.render.host, name);
  }

  /** The URL of a route or of `@web/…` in what a widget returns. */
  urlOf(value: RouteValue | string): unknown {
    return urlAt(this, value, () => false);
  }

  /** The place that stands for this one now. Inside a cached region or a boundary, a handle from outside acts on that. */
  get acting(): Place {
    const { here, isIdle } = this.render;
    return here.ledger !== this.ledger && !isIdle && here.ledger.isApart ? here : this;
  }

  get more(): Extras {
    return (this.extras ??= new Extras());
  }

  get explicitId(): string | undefined {
    return this.extras?.explicitId;
  }

  set explicitId(id: string | undefined) {
    this.more.explicitId = id;
  }

  get stableIds(): readonly StableId[] | undefined {
    return this.extras?.stableIds;
  }

  get wrapped(): Wrapping | undefined {
    return this.extras?.wrapped;
  }

  get provided(): Map<string, Provided[]> | undefined {
    return this.extras?.provided;
  }

  /** Whether the page's view waits for `$user` before it starts, for the sake of what it includes. */
  get loadsUser(): boolean {
    return this.extras !== undefined && this.extras.loadsUser;
  }

  get id(): string {
    const { parent, index } = this;
    return this.explicitId ?? (parent?.parent === undefined ? `w${index}` : `${parent.id}-${index}`);
  }

  /** This place and those that it is inside, innermost first. */
  *lineage(): Generator<Place> {
    yield this;
    for (let place = this.parent; place !== undefined; place = place.parent) yield place;
  }

  /** Whether it is rendered to be added to a page that the browser already shows. Such a render has an id of its own. */
  get isAjax(): boolean {
    return this.parent?.parent === undefined ? this.stableIds !== undefined : this.parent.isAjax;
  }

  /** How many layouts it is inside. */
  get layoutLevel(): number {
    return (this.parent?.layoutLevel ?? 0) + Number(this.label?.kind === 'layout');
  }

  /** The views and widgets that led here, outermost first. */
  get steps(): Step[] {
    const named = [...this.lineage()].filter(({ label }) => label !== undefined).reverse();
    return named.map(({ label, call }) => ({ label: label!, call }));
  }
}

/** For a view in a layout: the layout's place, and the place in it where the view is printed. */
export interface Wrapping {
  by: Place;
  printedAt: Place | undefined;
}

/** An id that differs from request to request, and what stands for it on all of them. */
export type StableId = readonly [changing: string, stable: string];

/** A value that a place offers to what is inside it. */
export interface Provided {
  key: unknown;
  value: unknown;
  /** The index of the first child that sees it. */
  from: number;
  /** The cached region that it was provided in. */
  cacheScope: object | undefined;
}

class Extras {
  explicitId: string | undefined;
  /** For its own id, or for those that stood round a `dynamic` widget when it was cached. */
  stableIds: readonly StableId[] | undefined;
  wrapped: Wrapping | undefined;
  /** By the name of the key, in the order given. */
  provided: Map<string, Provided[]> | undefined;
  loadsUser = false;
  /** Its `Page`. */
  handle: object | undefined;
  /** Whether it is complete, and its parent was given a promise of that. */
  awaited = false;
  onAwaited: (() => void)[] | undefined;
}

/** Everything that rendering one page changes. Nothing in it is shared with another page. */
export class RenderState extends PageState {
  readonly root: Place = new Place(this);
  /** Where template code is running, or the root while none is. */
  here: Place = this.root;
  /** What template code writes to. What is written while none is running is lost, so that is reported. */
  out = new ViewOutput();
  /** The place that was set aside for a callback, while that runs. */
  standIn: Place | undefined;
  /** The innermost widget whose `run` is running. While `out` is `borrowerOut`, no view or body has started inside it. */
  borrower: { lend(): Loan } | undefined;
  borrowerOut: ViewOutput | undefined;

  get isIdle(): boolean {
    return this.here === this.root;
  }

  /** Notes that template code has stopped to wait. */
  rest(): void {
    if (this.isIdle) return;
    this.here = this.root;
    this.out = new ViewOutput();
  }

  /**
   * Called whenever one visitor's data is read. Once code has waited, it cannot be told which region it belongs to, so
   * none that is at work and does not vary by that data is kept.
   */
  guard(name: string): void {
    this.here.ledger.guard(name);
    if (!this.isIdle) return;
    for (const cacheScope of this.cacheScopes ?? []) if (!cacheScope.varies.includes(name)) cacheScope.expires = 0;
  }

  /** Takes what was rendered at the top of the page. The result is a promise only if something in it has to wait. */
  complete(markup: Html): Html | Promise<Html> {
    if (markup.waiting === null) return markup;
    return this.finish(markup).then(() => {
      this.root.join();
      return markup;
    });
  }
}
