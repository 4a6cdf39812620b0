import { suggest } from '../core/suggest.js';
import { type Html, type Origin, withHole } from '../html/html.js';
import type { Checkpoint } from '../html/output.js';
import { LandmarkHole, type LandmarkName } from './assets/landmarks.js';
import { errors as compilerErrors } from './compiler/errors.js';
import { errors } from './errors.js';
import type { ViewModule } from './files/view-module.js';
import type { View } from './files/view.js';
import { nonceAttribute, rulesOutNonce } from './nonce.js';
import type { Place } from './place.js';
import type { Region } from './region.js';
import type { Render } from './render.js';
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
  readonly wrapped?: Place['wrapped'];
  /** Read for a name that the data lacks. */
  readonly props: object | undefined;
}

interface Suspended {
  out: Region;
  failed: boolean;
  value: unknown;
}

interface Attempt {
  out: Region;
  checkpoint: Checkpoint;
  helperCalls: number;
}

/** One run of a template. Generated code calls its methods. */
export class Frame implements Origin {
  // Declared, not initialised, because class fields cost a call for each of the many frames on a page.
  declare readonly render: Render;
  declare readonly view: View;
  declare readonly data: Data;
  declare readonly scope: Scope;
  declare readonly place: Place;
  /** The offset of the statement that is running. It locates an error whose stack trace does not. */
  declare at: number;
  /** Given the view's markup once its code has run, gives what stands in its place. Layouts set it. */
  declare wrap: ((content: Html, frame: Frame) => Html) | undefined;

  constructor(view: View, data: Data, scope: Scope, place: Place) {
    this.render = place.render;
    this.view = view;
    this.data = data;
    this.scope = scope;
    this.place = place;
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

  /** The place of the code that is running now. */
  get here(): Place {
    const { out, idle } = this.render;
    return out === idle ? this.place : out.place;
  }

  /** Turns anything that was thrown into an error of this template, unless it already belongs to one. */
  locate(error: unknown, at?: number, place = this.here): TemplateError {
    if (error instanceof TemplateError) return error;
    const { template } = this.view;
    const offset = at ?? template.offsetOf(error) ?? this.at;
    return new TemplateError(error, template.source, offset, place.steps);
  }

  blame(): (error: unknown) => never {
    const { at, here } = this;
    return (error) => {
      throw this.locate(error, this.view.template.offsetOf(error) ?? at, here);
    };
  }

  /** A name whose value in the data is null or undefined. */
  optional(name: string): unknown {
    const holder = this.holderOf(name);
    return holder && (holder as Data)[name];
  }

  required(name: string, at: number): unknown {
    const holder = this.holderOf(name);
    if (holder !== undefined) return (holder as Data)[name];
    if (name.startsWith('$')) throw this.locate(errors.MULLION_NO_CONTENT(name), at);
    if (this.render.catalog.hasDirective(name)) throw this.locate(errors.MULLION_DIRECTIVE_NOT_CALLED(name), at);
    throw this.locate(errors.MULLION_UNKNOWN_NAME(name, suggest(name, Object.keys(this.data))), at);
  }

  private holderOf(name: string): object | undefined {
    if (name.startsWith('$') || name in Object.prototype) return undefined;
    const { props } = this.scope;
    return name in this.data ? this.data : props !== undefined && name in props ? props : undefined;
  }

  landmark(before: string, name: LandmarkName): void {
    const { out } = this.render;
    out.append(before, withHole(new LandmarkHole(name, out.place)));
  }

  checkCodeAttributes(value: unknown): void {
    this.render.out.withholdsNonce ||= rulesOutNonce(value);
  }

  nonce(before: string): void {
    const { out, tokens } = this.render;
    out.append(before, nonceAttribute(out.withholdsNonce ? {} : tokens));
    out.withholdsNonce = false;
  }

  enterHelper(at: number, writtenInText: boolean): void {
    const { render } = this;
    if (writtenInText) render.out.helperCalls++;
    if (render.out !== render.idle) return;
    // Throwing from a timer or a promise's callback would end the process.
    const error = errors.MULLION_LATE_MARKUP();
    if (!render.failWith(this.locate(error, at))) this.view.template.report(at, `${error.code}: ${error.message}`);
  }

  /** Passes on the result of a call that was made outside text, unless the call wrote markup meant for text. */
  outsideText(helperCallsBefore: number, result: unknown, context: string, at: number): unknown {
    if (this.render.out.helperCalls === helperCallsBefore) return result;
    throw this.locate(compilerErrors.MULLION_WRONG_CONTEXT('text', context), at);
  }

  /** With `resume`, surrounds an `await`. The promise never rejects, so that `resume` always runs. */
  suspend(at: number, value: unknown): Promise<Suspended> {
    const { render } = this;
    const { out } = render;
    const settle = (failed: boolean) => (value: unknown) => {
      // This reaction is queued right behind the `await`'s own, so it runs as soon as the template next stops.
      void settled.then(() => (render.out = render.idle));
      if (failed) this.at = at;
      return { out, failed, value };
    };
    const settled: Promise<Suspended> = Promise.resolve(value).then(settle(false), settle(true));
    return settled;
  }

  resume({ out, failed, value }: Suspended): unknown {
    this.render.out = out;
    if (failed) throw value;
    return value;
  }

  /** As `resume`, in and after a `for await` loop. */
  restore(out: Region): void {
    const { render } = this;
    render.out = out;
    queueMicrotask(() => (render.out = render.idle));
  }

  attempt(): Attempt {
    const { out } = this.render;
    return { out, checkpoint: out.checkpoint(), helperCalls: out.helperCalls };
  }

  /** Starts a `catch`. What its `try` wrote is dropped, unless it is certain not to end in the middle of a tag. */
  recover({ out, checkpoint, helperCalls }: Attempt, staysInText: boolean): void {
    this.render.out = out;
    out.inner = undefined;
    if (!staysInText || out.helperCalls !== helperCalls) out.rollBack(checkpoint);
  }
}
