import { awaitedLater, isThenable } from '../core/maybe-promise.js';
import { Html, type Origin, PlainText, promisedHtml } from '../html/html.js';
import { CLIENT_BUNDLE } from './assets/bundles.js';
import type { Frame } from './frame.js';
import type { Place } from './place.js';
import { Region } from './region.js';

/** Runs a view. The result may still be waiting for what is inside it. */
export function runView(frame: Frame): Html {
  const { render, place } = frame;
  const outer = render.out;
  const region = (render.out = new Region(place, frame));
  let code: unknown;
  try {
    const { run, needsClient, needsToken, needsUser } = frame.view.template;
    // The view waits here, so that its own code can read `$user` as plain values.
    const user = needsUser ? render.host.loadUser?.() : undefined;
    if (isThenable(user)) return later(user, frame, region, () => runView(frame));
    render.tracer?.begin(place, frame.view);
    if (needsToken) place.page.registerCsrfMeta();
    if (needsClient && render.catalog.site.baseUrl !== undefined) place.page.registerBundle(CLIENT_BUNDLE);
    code = run.call(frame.scope.self, frame);
  } catch (error) {
    throw frame.locate(error);
  } finally {
    render.out = outer;
  }
  return isThenable(code) ? later(code, frame, region, () => endView(frame, region)) : endView(frame, region);
}

function endView(frame: Frame, region: Region): Html {
  const markup = endRegion(frame, region);
  frame.render.tracer?.end(frame.place, markup);
  // A fragment is sent without any layout, but a partial's may hold it.
  const isBare = frame.wrap === undefined || (frame.place.ledger.search !== undefined && frame.place.depth === 1);
  return isBare ? markup : frame.wrap!(markup, frame);
}

/** Runs a function of a template with an output of its own. One that writes nothing may return its content. */
export function runBody(frame: Frame, place: Place, body: unknown, args: unknown[]): Html {
  const { render } = frame;
  const outer = render.out;
  const region = (render.out = new Region(place, frame));
  const end = (result: unknown): Html => {
    const isContent = typeof body !== 'function' || typeof result === 'string' || result instanceof Html;
    if (isContent && region.tail === '' && region.parts === null) {
      if (frame.view.template.syntax === 'txt') region.putRaw('', result, frame);
      else region.put('', result, frame);
    }
    return endRegion(frame, region);
  };
  let result: unknown;
  try {
    result = typeof body === 'function' ? body.apply(frame.scope.self, args) : body;
  } finally {
    render.out = outer;
  }
  return isThenable(result) ? later(result, frame, region, end) : end(result);
}

/** The markup of a region whose code has run. */
export function endRegion(frame: Frame, region: Region): Html {
  if (region.inner !== undefined) throw innermost(region).opener!.leftOpen();
  const markup = region.close();
  return frame.view.template.syntax === 'txt' ? new PlainText(markup) : markup;
}

function innermost(region: Region): Region {
  return region.inner === undefined ? region : innermost(region.inner);
}

function later(code: PromiseLike<unknown>, frame: Frame, region: Region, end: (result: unknown) => Html): Html {
  region.place.detached = true;
  const ended = Promise.resolve(code).then(end, (error: unknown) => {
    throw frame.locate(error, undefined, innermost(region).place);
  });
  const markup = promisedHtml(
    ended,
    originOf(region.place, (error) => frame.locate(error, frame.at, region.place)),
  );
  return frame.view.template.syntax === 'txt' && frame.wrap === undefined ? new PlainText(markup) : markup;
}

/** For markup that is the whole of what will be rendered at a place. */
export function originOf(owner: Place, locate: (error: unknown) => unknown): Origin {
  const fail = (error: unknown): never => {
    throw locate(error);
  };
  return { blame: () => fail, owner };
}

/** A promise of markup that was rendered at `place`, after which what was set there can be read by what follows. */
export function whenJoined(markup: Html, place: Place): Promise<Html> {
  const joined = Promise.resolve(markup.waiting).then(() => {
    place.awaited = true;
    return markup;
  });
  return awaitedLater(joined);
}
