import { IS_ANSWER } from '../../core/answer.js';
import { checkKeys } from '../../core/configure.js';
import type { Html } from '../../html/html.js';
import { describeType, errors, expectData } from '../errors.js';
import type { Place } from '../rendering/place.js';
import { type Guard, runApart } from '../rendering/run-apart.js';
import { runBody } from '../rendering/run.js';
import { TemplateError } from '../rendering/template-error.js';
import type { Call, OwnDirective } from './call.js';

/** Shows a fallback in place of a body that fails. */
export class Boundary implements Guard {
  constructor(
    private readonly call: Call,
    private readonly fallback: unknown,
  ) {}

  /** `run` renders at `inside`. What it has set moves to `holder`, or else the fallback is rendered there. */
  guard(holder: Place, inside: Place, run: () => Html): Html {
    holder.render.tracer?.beginBody(holder, 'boundary', '', this.call.frame.view);
    return runApart(this, holder, inside, run);
  }

  keep(holder: Place): void {
    holder.render.tracer?.end(holder);
  }

  recover(holder: Place, inside: Place, error: unknown): Html {
    const { tracer } = holder.render;
    const fallback = this.fallBack(holder, this.locate(error, inside));
    tracer?.fallBack(holder);
    tracer?.end(holder, fallback);
    return fallback;
  }

  locate(error: unknown, place: Place): TemplateError {
    const { frame, site } = this.call;
    return frame.locate(error, frame.view.template.offsetOf(error) ?? site.at, place);
  }

  private fallBack(holder: Place, error: TemplateError): Html {
    const { render, ledger } = holder;
    const thrown = causeOf(error);
    // Once the client has left or the time has run out, there is no page to save.
    if (render.isAborted || (thrown instanceof Error && IS_ANSWER in thrown)) throw error;
    const message = 'A boundary showed its fallback';
    if (render.host.report !== undefined) render.host.report(error, message);
    else render.catalog.templates.options.warn(`${message}: ${error.message}`);
    // The next request may well succeed.
    ledger.preventCaching();
    const place = holder.part();
    try {
      return runBody(this.call.frame, place, this.fallback, [thrown]);
    } catch (failure) {
      throw this.locate(failure, place);
    }
  }
}

function causeOf(error: unknown): unknown {
  return error instanceof TemplateError ? causeOf(error.cause) : error;
}

export const boundary: OwnDirective = {
  takes: ['options?', 'body'],
  prints: true,
  givesWay: true,
  run(call, first: unknown, second: unknown) {
    const [options, body] = second === undefined ? [{}, first] : [first, second];
    // A value is worked out before the call, where nothing could catch its failure.
    if (typeof body !== 'function')
      throw errors.MULLION_BAD_ARGUMENT("A boundary's body", 'a function', describeType(body));
    expectData('The options of boundary', options);
    checkKeys(options ?? {}, ['fallback']);
    const holder = call.place.part();
    const inside = holder.part();
    const guarded = new Boundary(call, options?.fallback).guard(holder, inside, () =>
      runBody(call.frame, inside, body),
    );
    return call.place.hold(guarded);
  },
};
