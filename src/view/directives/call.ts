import { ignoreRejections } from '../../core/maybe-promise.js';
import { merge } from '../../core/plain-data.js';
import type { Html } from '../../html/html.js';
import type { CallSite, CompiledDirective, Usage } from '../compiler/vocabulary.js';
import type { Directive, DirectiveCall } from './directive.js';
import { expectData, expectName } from '../errors.js';
import { type Data, Frame } from '../rendering/frame.js';
import { type Page, pageAt } from '../page/page.js';
import type { Place } from '../rendering/place.js';
import { runBody, runView } from '../rendering/run.js';

/** A directive of Mullion's own, which sees the whole of its call. */
export interface OwnDirective extends Directive {
  run(call: Call, ...args: never[]): unknown;
}

/** A directive in the form that the compiler takes. */
export function forCompiler(directive: Directive): CompiledDirective {
  return {
    prints: directive.prints,
    movesOutput: directive.movesOutput,
    link:
      (site) =>
      (frame: Frame, ...args: unknown[]) =>
        directive.run(new Call(frame, site), ...args),
  };
}

/** One call of a directive. */
export class Call implements DirectiveCall {
  // Declared, not initialised, because class fields cost a call for each of the many directives on a page.
  declare readonly frame: Frame;
  declare readonly site: CallSite;
  declare readonly place: Place;

  constructor(frame: Frame, site: CallSite) {
    this.frame = frame;
    this.site = site;
    this.place = frame.here;
  }

  get usage(): Usage {
    return this.site.usage;
  }

  get data(): Data {
    return this.frame.data;
  }

  get self(): object | undefined {
    return this.frame.scope.self;
  }

  get page(): Page {
    return pageAt(this.place);
  }

  capture(body: unknown, ...args: unknown[]): Html {
    return this.place.hold(runBody(this.frame, this.place.part(), body, args));
  }

  include(name: string, data?: object): Html {
    return this.place.hold(runView(includedFrame(this.frame, this.place, this.site, name, data)));
  }
}

/** The frame of a view that a template includes in a place. It sees the template's data too. */
export function includedFrame(
  caller: Frame,
  place: Place,
  site: CallSite,
  name: string,
  data: unknown,
  scope = caller.scope,
): Frame {
  expectName("A view's name", name);
  expectData("A view's data", data);
  ignoreRejections(data);
  const view =
    name === '@parent' ? caller.view.parent : caller.render.searchPath.find(name, caller.view.folder, scope.module);
  return new Frame(view, merge(caller.data, data), scope, place.nest(view, site));
}
