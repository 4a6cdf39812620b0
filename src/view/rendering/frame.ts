import type { MullionError } from '../../core/errors.js';
import { CONTENT } from '../../core/kinds/common.js';
import { accepts } from '../../core/kinds/kind.js';
import { suggest } from '../../core/suggest.js';
import type { RouteValue } from '../../core/url-values.js';
import type { Checkpoint, ViewOutput } from '../../html/bytes/view-output.js';
import type { Landmark } from '../../html/context/flow.js';
import { type Html, type Origin, PinnedOrigin, PlainText } from '../../html/html.js';
import { LandmarkHole } from '../assets/landmarks.js';
import { errors as compilerErrors } from '../compiler/errors.js';
import { errors } from '../errors.js';
import type { ViewModule } from '../files/view-module.js';
import { isMullions } from '../files/view-roots.js';
import type { View } from '../files/view.js';
import { nonceAttribute, rulesOutNonce } from '../page/nonce.js';
import { urlAt } from '../page/urls.js';
import type { PartSet } from '../parts/part-set.js';
import { partsOfView } from '../parts/view-parts.js';
import { isNotData } from './not-data.js';
import { type Loan, Place, type RenderState, type Wrapping } from './place.js';
import { TemplateError } from './template-error.js';

export type Data = Record<string, unknown>;

/** What a view shares with the views that it includes. */
export interface Scope {
  /** The template's `this`. */
  readonly self: object | undefined;
  readonly module: ViewModule;
  /** `$content`. */
  readonly content: Html | undefined;
  /** In a layout, how the view that it wraps is placed. */
  readonly wraps?: Wrapping;
  /** Read for a name that the data lacks. */
  readonly props: object | undefined;
  /** In a widget, what is set for its parts. */
  readonly parts: PartSet | undefined;
}

/** The scope of a view that has no caller. */
export function plainScope(module: ViewModule, self?: object): Scope {
  return { self, module, props: undefined, content: undefined, wraps: undefined, parts: undefined };
}

/** A scope with another `$content`. All scopes but widgets' have one shape, which keeps reading them quick. */
export function withContent({ self, module, props, parts }: Scope, content: Html, wraps?: Wrapping): Scope {
  return { self, module, props, content, wraps, parts };
}

/** Makes the place of a plain view when something asks for it. */
export interface UnmadePlace {
  readonly render: RenderState;
  readonly viewPlace: Place;
}

/** Where template code was, so that it can go on there. */
interface Cursor {
  here: Place;
  out: ViewOutput;
}

interface Suspended extends Cursor {
  failed: boolean;
  value: unknown;
}

interface Attempt extends Cursor {
  checkpoint: Checkpoint;
  helperCalls: number;
  /** In a widget's body: where to go on if the `try` ends that body before it throws. */
  outside: Attempt | undefined;
}

/** One run of a template. Generated code calls its methods. */
export class Frame implements Origin {
  // Declared, not initialised, because class fields cost a call for each of the many frames on a page.
  declare readonly render: RenderState;
  declare readonly view: View;
  /** A `.ejs` view that writes to its data puts a copy here first. */
  declare data: Data;
  declare readonly scope: Scope;
  declare private readonly where: Place | UnmadePlace;
  /** The offset of the statement that is running. It locates an error whose stack trace does not. */
  declare at: number;
  /** Given the view's markup once its code has run, gives what stands in its place. Layouts set it. */
  declare wrap: ((content: Html, frame: Frame) => Html) | undefined;

  constructor(view: View, data: Data, scope: Scope, where: Place | UnmadePlace) {
    this.render = where.render;
    this.view = view;
    this.data = data;
    this.scope = scope;
    this.where = where;
    this.at = 0;
    this.wrap = undefined;
  }

  /**
   * A method, because V8 puts a function literal that is assigned to a property in its old generation. That would keep
   * the whole page alive until a full collection, and nearly halves a server's speed.
   */
  wrapWith(wrap: Frame['wrap']): void {
    this.wrap = wrap;
  }

  get place(): Place {
    return this.where instanceof Place ? this.where : this.where.viewPlace;
  }

  get parts(): PartSet {
    return this.scope.parts ?? partsOfView(this.view, this.render.theme);
  }

  /** The place of the code that is running now. */
  get here(): Place {
    if (!(this.where instanceof Place)) return this.place;
    return this.render.isIdle ? (this.render.standIn ?? this.where) : this.render.here;
  }

  /** Whether the running code was called back at a moment that depends on timing, and has no place set aside for it. */
  get isOutOfTurn(): boolean {
    return this.render.isIdle && this.render.standIn === undefined;
  }

  /** Gives a promise's callback a place now, where it will run whenever it is called. */
  callback(handler: unknown): unknown {
    if (typeof handler !== 'function') return handler;
    const { render } = this;
    const place = this.setAside();
    return (...args: unknown[]): unknown => {
      const { standIn } = render;
      render.standIn = place;
      try {
        return Reflect.apply(handler, undefined, args);
      } finally {
        render.standIn = standIn;
      }
    };
  }

  /** The frame for one call of an async function, whose place is where it goes on after an `await`. */
  task(): Frame {
    return new TaskFrame(this, this.setAside());
  }

  private setAside(): Place {
    const place = this.here.part();
    place.frame = this;
    place.runsInOrder = false;
    return place;
  }

  /** Turns anything that was thrown into an error of this template, unless it already belongs to one. */
  locate(error: unknown, at?: number, place = this.here): TemplateError {
    if (error instanceof TemplateError) return error;
    const { template } = this.view;
    return place.locate(error, { source: template.source, at: at ?? template.offsetOf(error) ?? this.at });
  }

  /** Logs a mistake that the page survives, once for each place in the template. */
  warn(error: MullionError, at = this.at): void {
    this.view.template.report(at, error);
  }

  checkPrinted(value: unknown): void {
    if (accepts(CONTENT, value)) return;
    const { template } = this.view;
    const isNoted = template.compiled.mistakes.some(({ error }) => error.code === 'MULLION_FUNCTION_AS_TEXT');
    if (isNoted && typeof value === 'function') return;
    const mistake = errors.MULLION_NOT_PRINTABLE(typeof value === 'function');
    // A built-in view prints what it was given, such as a row's value, so the mistake is at its widget's call.
    const widget = isMullions(template.source.file)
      ? [...this.place.lineage()].find(({ label }) => label?.kind === 'widget')
      : undefined;
    if (widget === undefined) this.render.catalog.site.warnAtCaller(mistake);
    else widget.warn(mistake);
  }

  pin(): PinnedOrigin {
    const { at, here } = this;
    return new PinnedOrigin(undefined, (error) => this.locate(error, this.view.template.offsetOf(error) ?? at, here), {
      urlOf: (value) => this.urlOf(value, here),
    });
  }

  urlOf(value: RouteValue | string, place = this.here): unknown {
    return urlAt(place, value, () => this.view.template.source.text.includes('@web'));
  }

  /** A name whose value in the data is null or undefined. */
  optional(name: string): unknown {
    const holder = this.holderOf(name);
    return holder && (holder as Data)[name];
  }

  required(name: string, at: number): unknown {
    const holder = this.holderOf(name);
    if (holder !== undefined) return (holder as Data)[name];
    // Every widget's view has `attributes`. Supplying it only here lets data or a global of that name come first.
    if (name === 'attributes' && this.scope.props !== undefined) return (this.scope.self as Data).attributes ?? {};
    const { isEjs, options } = this.view.template;
    if (options.variables.has(name)) throw this.locate(errors.MULLION_NO_CONTENT(name), at);
    if (this.render.catalog.hasDirective(name)) throw this.locate(errors.MULLION_DIRECTIVE_NOT_CALLED(name), at);
    const hint = suggest(name, Object.keys(this.data));
    throw this.locate(errors.MULLION_UNKNOWN_NAME(name, hint, isEjs ? 'locals' : 'it'), at);
  }

  /** A function that the view was passed, or a global one, which has the name of a directive. */
  functionNamed(name: string): ((...args: unknown[]) => unknown) | undefined {
    const value = ((this.holderOf(name) ?? globalThis) as Data)[name];
    return typeof value === 'function' ? (value as (...args: unknown[]) => unknown) : undefined;
  }

  /** Calls such a function. The bodies that it is given were escaped for text, so they may write nowhere else. */
  callInstead(run: () => unknown, context: string, at: number): unknown {
    const { out } = this.render;
    const { partCount, unsealed } = out;
    const result = run();
    if (context === 'text' || (out.partCount === partCount && out.unsealed === unsealed)) return result;
    throw this.locate(compilerErrors.MULLION_WRONG_CONTEXT('text', context), at);
  }

  private holderOf(name: string): object | undefined {
    const { isEjs } = this.view.template;
    if ((name.startsWith('$') && !isEjs) || name in Object.prototype) return undefined;
    if (name in this.data) return this.data;
    const { props } = this.scope;
    if (props !== undefined && name in props && !isNotData(props, name)) return props;
    const { assigned } = this.render;
    return assigned !== undefined && name in assigned ? assigned : undefined;
  }

  landmark(name: Landmark): void {
    const { out, here } = this.render;
    out.appendHole(new LandmarkHole(name, here));
  }

  checkCodeAttributes(value: unknown): void {
    this.render.out.withholdsNonce ||= rulesOutNonce(value);
  }

  originalUrl(value: unknown): unknown {
    return typeof value === 'string' ? this.render.catalog.publisher.originalUrl(value) : value;
  }

  nonce(): void {
    const { out, tokens } = this.render;
    if (!out.withholdsNonce) out.append(nonceAttribute(tokens));
    out.withholdsNonce = false;
  }

  enterHelper(at: number, writtenInText: boolean): void {
    const { render } = this;
    if (writtenInText) render.here.helperCalls++;
    if (!render.isIdle) return;
    // Throwing from a timer or a promise's callback would end the process.
    const error = errors.MULLION_LATE_MARKUP();
    if (!render.failWith(this.locate(error, at))) this.warn(error, at);
  }

  /** As `enterHelper`, for a function that may have been handed to a widget. Returns a loan if its `run` is the caller. */
  borrow(at: number): Loan | undefined {
    const { render } = this;
    if (render.borrowerOut === render.out) return render.borrower!.lend();
    this.enterHelper(at, true);
    return undefined;
  }

  /** Ends a loan, and returns what the function wrote. */
  repay(loan: Loan): Html {
    return loan.end((markup) => (this.view.template.syntax === 'txt' ? new PlainText(markup) : markup));
  }

  /** Passes on the result of a call that was made outside text, unless the call wrote markup meant for text. */
  outsideText(helperCallsBefore: number, result: unknown, context: string, at: number): unknown {
    if (this.render.here.helperCalls === helperCallsBefore) return result;
    throw this.locate(compilerErrors.MULLION_WRONG_CONTEXT('text', context), at);
  }

  /** With `resume`, surrounds an `await`. The promise never rejects, so that `resume` always runs. */
  suspend(at: number, value: unknown): Promise<Suspended> {
    const { render } = this;
    const { here, out } = render;
    const settle = (failed: boolean) => (value: unknown) => {
      // This reaction is queued right behind the `await`'s own, so it runs as soon as the template next stops.
      void settled.then(() => render.rest());
      if (failed) this.at = at;
      return { here, out, failed, value };
    };
    const settled: Promise<Suspended> = Promise.resolve(value).then(settle(false), settle(true));
    return settled;
  }

  resume(suspended: Suspended): unknown {
    this.moveTo(suspended);
    if (suspended.failed) throw suspended.value;
    return suspended.value;
  }

  cursor(): Cursor {
    const { here, out } = this.render;
    return { here, out };
  }

  /** As `resume`, in and after a `for await` loop. */
  restore(cursor: Cursor): void {
    this.moveTo(cursor);
    queueMicrotask(() => this.render.rest());
  }

  attempt(): Attempt {
    return attemptAt(this.render.here, this.render.out);
  }

  /** Starts a `catch`. What its `try` wrote is dropped, unless it is certain not to end in the middle of a tag. */
  recover(attempt: Attempt, staysInText: boolean): void {
    const { here, out, checkpoint, helperCalls, outside } = attempt;
    if (outside !== undefined && here.openWidget === undefined) return this.recover(outside, staysInText);
    this.moveTo(attempt);
    here.open = undefined;
    if (!staysInText || here.helperCalls !== helperCalls) out.rollBack(checkpoint);
  }

  private moveTo({ here, out }: Cursor): void {
    this.render.here = here;
    this.render.out = out;
  }
}

class TaskFrame extends Frame {
  constructor(
    private readonly owner: Frame,
    place: Place,
  ) {
    super(owner.view, owner.data, owner.scope, place);
  }

  override get isOutOfTurn(): boolean {
    return false;
  }

  override wrapWith(wrap: Frame['wrap']): void {
    this.owner.wrapWith(wrap);
  }
}

function attemptAt(here: Place, out: ViewOutput): Attempt {
  const outer = here.openWidget?.outer;
  const outside = outer && attemptAt(here.parent!, outer);
  return { here, out, checkpoint: out.checkpoint(), helperCalls: here.helperCalls, outside };
}
