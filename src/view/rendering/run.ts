import { CONTENT } from '../../core/kinds/common.js';
import { accepts } from '../../core/kinds/kind.js';
import { awaitedLater, isThenable } from '../../core/maybe-promise.js';
import { ViewOutput } from '../../html/bytes/view-output.js';
import { toText } from '../../html/escape-text.js';
import { Html, PinnedOrigin, PlainText, promisedHtml } from '../../html/html.js';
import { CLIENT_BUNDLE } from '../assets/bundles.js';
import type { Compiled } from '../compiler/compile.js';
import { describeType, errors } from '../errors.js';
import type { Frame } from './frame.js';
import { pageAt } from '../page/page.js';
import type { Place } from './place.js';
import { afterView, beforeView } from './view-events.js';

/** Runs a view with an output of its own. The result may still be waiting for what is inside it. */
export function runView(frame: Frame): Html {
  const out = new ViewOutput();
  const code = runCode(frame, out);
  return code === undefined ? endView(frame, endOutput(frame, frame.place, out)) : endViewLater(code, frame, out);
}

/**
 * As `runView`, for a caller that prints the result as it is. The view writes straight to the caller's output, and
 * nothing is returned. If it fails, waits or names a layout, what it wrote is taken out again.
 */
export function printView(frame: Frame): Html | undefined {
  const { render, place } = frame;
  const { here, out } = render;
  const run = frame.view.template.inline;
  if (run === undefined || render.isObserved) return runView(frame);
  const { partCount, unsealed, waitCount } = out;
  place.frame = frame;
  render.here = place;
  try {
    run.call(frame.scope.self, frame);
    if (place.open !== undefined) throw leftOpen(place);
  } catch (error) {
    out.takeSince(partCount, unsealed, waitCount);
    render.out = out;
    throw frame.locate(error);
  } finally {
    render.here = here;
  }
  if (out.waitCount === waitCount && frame.wrap === undefined) return undefined;
  return endView(frame, out.takeSince(partCount, unsealed, waitCount, isInBoundary(place)));
}

/**
 * As `printView`, for a view that only prints values. Nothing in it can move the output, so the page is not told that
 * it runs, and its place is made only if it asks for that, waits or fails.
 */
export function printPlainView(frame: Frame, run: Compiled['run']): Html | undefined {
  const { out } = frame.render;
  const { partCount, unsealed, waitCount } = out;
  try {
    run.call(frame.scope.self, frame);
  } catch (error) {
    out.takeSince(partCount, unsealed, waitCount);
    throw frame.locate(error);
  }
  if (out.waitCount === waitCount) return undefined;
  return out.takeSince(partCount, unsealed, waitCount, isInBoundary(frame.place));
}

/** Runs a function of a template with an output of its own. One that writes nothing may return its content. */
export function runBody(frame: Frame, place: Place, body: unknown, args?: unknown[]): Html {
  const { render } = frame;
  const { here, out: outer } = render;
  const out = new ViewOutput();
  let result: unknown;
  place.frame = frame;
  render.here = place;
  render.out = out;
  try {
    if (typeof body !== 'function') result = checkPrintable(frame, 'A body', body);
    else result = args === undefined ? body.call(frame.scope.self) : body.apply(frame.scope.self, args);
  } finally {
    render.here = here;
    render.out = outer;
  }
  if (result === undefined) return endOutput(frame, place, out);
  return endBody(frame, place, out, typeof body !== 'function', result);
}

function endBody(frame: Frame, place: Place, out: ViewOutput, isValue: boolean, given: unknown): Html {
  const end = (result: unknown): Html => {
    const isContent = isValue || typeof result === 'string' || result instanceof Html;
    if (isContent && out.unsealed === 0 && out.parts === null) {
      if (frame.view.template.syntax === 'txt') out.putRaw(result, frame);
      else out.put(result, frame);
    }
    return endOutput(frame, place, out);
  };
  return isThenable(given) ? later(given, frame, place, end) : end(given);
}

/** The markup that a template's code wrote in a place. */
export function endOutput(frame: Frame, place: Place, out: ViewOutput): Html {
  if (place.open !== undefined) throw leftOpen(place);
  const markup = out.close(isInBoundary(place));
  return frame.view.template.syntax === 'txt' ? new PlainText(markup) : markup;
}

/** A fallback may print the error, so there it must not depend on timing which one that is. */
function isInBoundary(place: Place): boolean {
  return place.ledger.boundary !== undefined;
}

/** Returns a promise if the code has to wait. */
function runCode(frame: Frame, out: ViewOutput): Promise<unknown> | undefined {
  const { render, place } = frame;
  const { here, out: outer } = render;
  place.frame = frame;
  render.here = place;
  render.out = out;
  try {
    const { run, needsUser, needsClient, needsToken } = frame.view.template.compiled;
    // The view waits here, so that its own code can read `$user` as plain values.
    const user = needsUser || place.loadsUser ? render.host.loadUser?.() : undefined;
    if (isThenable(user)) return runAfter(user, frame, out);
    render.tracer?.begin(place, frame.view);
    if (render.events !== undefined && !beforeView(render.events, frame)) return undefined;
    if (needsToken) pageAt(place).registerCsrfMeta();
    if (needsClient && render.catalog.site.baseUrl !== undefined) pageAt(place).registerBundle(CLIENT_BUNDLE);
    const result = run.call(frame.scope.self, frame);
    return isThenable(result) ? Promise.resolve(result) : undefined;
  } catch (error) {
    throw frame.locate(error);
  } finally {
    render.here = here;
    render.out = outer;
  }
}

function runAfter(work: PromiseLike<unknown>, frame: Frame, out: ViewOutput): Promise<unknown> {
  return Promise.resolve(work).then(() => runCode(frame, out));
}

function endView(frame: Frame, written: Html): Html {
  const { events, tracer } = frame.render;
  const markup = events === undefined ? written : afterView(events, frame, written);
  tracer?.end(frame.place, markup);
  // A fragment is sent without any layout, but a partial's may hold it.
  const isBare = frame.wrap === undefined || (frame.place.ledger.search !== undefined && frame.place.depth === 1);
  return isBare ? markup : frame.wrap!(markup, frame);
}

function endViewLater(code: Promise<unknown>, frame: Frame, out: ViewOutput): Html {
  return later(code, frame, frame.place, () => endView(frame, endOutput(frame, frame.place, out)));
}

function leftOpen(place: Place): Error {
  const widget = innermost(place);
  return widget.locate(errors.MULLION_WIDGET_LEFT_OPEN(widget.label!.name), widget.call);
}

function innermost(place: Place): Place {
  return place.open === undefined ? place : innermost(place.open.place);
}

function later(code: PromiseLike<unknown>, frame: Frame, place: Place, end: (result: unknown) => Html): Html {
  place.hasWaited = true;
  const ended = Promise.resolve(code).then(end, (error: unknown) => {
    throw frame.locate(error, undefined, innermost(place));
  });
  const markup = promisedHtml(ended, new PinnedOrigin(place, (error) => frame.locate(error, frame.at, place)));
  return frame.view.template.syntax === 'txt' && frame.wrap === undefined ? new PlainText(markup) : markup;
}

/** A promise of markup that was rendered at `place`, after which what was set there can be read by what follows. */
export function whenJoined(markup: Html, { more }: Place): Promise<Html> {
  const joined = Promise.resolve(markup.waiting).then(() => {
    more.awaited = true;
    for (const tell of more.onAwaited ?? []) tell();
    return markup;
  });
  return awaitedLater(joined);
}

/** Warns of an argument that would print as `[object Object]`, `NaN` or a function's source. */
export function checkPrintable(frame: Frame, what: string, value: unknown): unknown {
  if (accepts(CONTENT, value)) return value;
  frame.warn(errors.MULLION_BAD_ARGUMENT(what, 'text or Html', describeType(value)));
  // As text, it is not warned of again when it is printed.
  return Array.isArray(value) ? value : toText(value);
}
