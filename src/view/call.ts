import { expectFailures } from '../core/maybe-promise.js';
import { merge } from '../core/plain-data.js';
import type { Html } from '../html/html.js';
import type { Directive, DirectiveCall, Usage } from './directive.js';
import { expectData, expectName } from './errors.js';
import { type Data, Frame } from './frame.js';
import type { Page } from './page.js';
import type { Place } from './place.js';
import { type Opener, Region } from './region.js';
import { endRegion, runBody, runView } from './run.js';
import type { Source } from './source.js';
import type { TemplateError } from './template-error.js';

/** A directive of Mullion's own, which sees the whole of its call. */
export interface OwnDirective extends Directive {
  run(call: Call, ...args: never[]): unknown;
}

/** One call of a directive, made by generated code. */
export class Call implements DirectiveCall {
  // Declared, not initialised, because class fields cost a call for each of the many directives on a page.
  declare readonly frame: Frame;
  declare readonly at: number;
  declare readonly usage: Usage;
  declare readonly place: Place;

  constructor(frame: Frame, at: number, usage: Usage, place = frame.here) {
    this.frame = frame;
    this.at = at;
    this.usage = usage;
    this.place = place;
  }

  get data(): Data {
    return this.frame.data;
  }

  get self(): object | undefined {
    return this.frame.scope.self;
  }

  get page(): Page {
    return this.place.page;
  }

  get source(): Source {
    return this.frame.view.template.source;
  }

  capture(body: unknown, ...args: unknown[]): Html {
    return this.hold(runBody(this.frame, this.place.part(), body, args));
  }

  include(name: string, data?: object): Html {
    return this.hold(runView(this.frameFor(name, data)));
  }

  frameFor(name: string, data: unknown, inside = this.place): Frame {
    expectName("A view's name", name);
    expectData("A view's data", data);
    expectFailures(data);
    const { frame } = this;
    const view =
      name === '@parent'
        ? frame.view.parent
        : frame.render.searchPath.find(name, frame.view.folder, frame.scope.module);
    return new Frame(view, merge(frame.data, data), frame.scope, inside.nest(view, this));
  }

  /** Makes the caller wait for some markup even if it is never printed, since it may fail, or set something. */
  hold(markup: Html): Html {
    if (markup.waiting === null) return markup;
    const { out, idle } = this.frame.render;
    if (out !== idle) out.waitFor(markup.waiting);
    this.place.stream?.watch(markup);
    return markup;
  }

  /** Sends what the template writes next to a region of its own, until `end`. */
  begin(place: Place, opener: Opener): void {
    const { render } = this.frame;
    const region = new Region(place, this.frame);
    region.opener = opener;
    region.outer = render.out;
    render.out = render.out.inner = region;
  }

  /** What began the region that the template is writing to, if anything did. */
  get opener(): Opener | undefined {
    return this.frame.render.out.opener;
  }

  end(): Html {
    const { render } = this.frame;
    const region = render.out;
    render.out = region.outer!;
    render.out.inner = undefined;
    return endRegion(this.frame, region);
  }

  /** Turns anything that was thrown into an error at this call, unless it already belongs to a template. */
  locate(error: unknown, place = this.place): TemplateError {
    return this.frame.locate(error, this.at, place);
  }
}
