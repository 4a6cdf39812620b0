import { IS_ANSWER } from '../../core/answer.js';
import { checkKeys } from '../../core/configure.js';
import { type Html, PinnedOrigin, promisedHtml } from '../../html/html.js';
import { describeType, errors, expectData } from '../errors.js';
import { Ledger } from '../page/ledger.js';
import type { Place } from '../rendering/place.js';
import { runBody } from '../rendering/run.js';
import { TemplateError } from '../rendering/template-error.js';
import type { Call, OwnDirective } from './call.js';

/** Shows a fallback in place of a body that fails. What the body sets is kept in a ledger of its own until it is complete. */
export class Boundary {
  constructor(
    private readonly call: Call,
    private readonly fallback: unknown,
  ) {}

  /** `run` renders at `inside`. What it has set moves to `holder`, or else the fallback is rendered there. */
  guard(holder: Place, inside: Place, run: () => Html): Html {
    const { cacheScope, search } = holder.ledger;
    const ledger = (inside.ledger = new Ledger(holder.ledger, cacheScope, search, this));
    const { tracer } = holder.render;
    tracer?.beginBody(holder, 'boundary', '', this.call.frame.view);
    const keep = (markup: Html): Html => {
      tracer?.end(holder);
      holder.hasWaited ||= ledger.hasWaited;
      ledger.moveTo(holder);
      return markup;
    };
    const recover = (error: unknown): Html => {
      holder.hasWaited ||= ledger.hasWaited;
      const fallback = this.recover(holder, this.locate(error, inside));
      tracer?.fallBack(holder);
      tracer?.end(holder, fallback);
      return fallback;
    };
    let markup: Html;
    try {
      markup = run();
    } catch (error) {
      return recover(error);
    }
    if (markup.waiting === null) return keep(markup);
    holder.hasWaited = true;
    const outcome = markup.waiting.then(() => keep(markup), recover);
    return promisedHtml(outcome, new PinnedOrigin(holder, (error) => this.locate(error, holder)));
  }

  private recover(holder: Place, error: TemplateError): Html {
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

  private locate(error: unknown, place: Place): TemplateError {
    const { frame, site } = this.call;
    return frame.locate(error, frame.view.template.offsetOf(error) ?? site.at, place);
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
