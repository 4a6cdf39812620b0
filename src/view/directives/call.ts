import type { Html } from '../../html/html.js';
import type { CallSite, CompiledDirective, Usage } from '../compiler/vocabulary.js';
import type { Directive, DirectiveCall } from './directive.js';
import { includedFrame } from './include.js';
import type { Data, Frame } from '../rendering/frame.js';
import { type Page, pageAt } from '../page/page.js';
import type { Place } from '../rendering/place.js';
import { runBody, runView } from '../rendering/run.js';

/** A directive of Mullion's own, which sees the whole of its call. */
export interface OwnDirective extends Directive, Pick<CompiledDirective, 'takes' | 'givesWay'> {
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

export function ownForCompiler(directive: OwnDirective): CompiledDirective {
  return { ...forCompiler(directive), takes: directive.takes, givesWay: directive.givesWay };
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
