import { ignoreRejections } from '../core/maybe-promise.js';
import { Html } from '../html/html.js';
import { EMPTY } from '../html/output.js';
import type { CallSite, CompiledDirective } from '../view/compiler/vocabulary.js';
import { describeType, errors as viewErrors } from '../view/errors.js';
import type { Frame } from '../view/rendering/frame.js';
import { Ledger } from '../view/page/ledger.js';
import type { Place } from '../view/rendering/place.js';
import { runBody } from '../view/rendering/run.js';
import { errors } from './errors.js';
import type { WidgetRegistry } from './finding/registry.js';
import { WidgetCall } from './widget-call.js';
import { openWidget, type WidgetRun } from './widget-run.js';

/** The registry is made after the engine, which needs the directives. */
type Registry = () => WidgetRegistry;

/** Whether one fragment is wanted, and this widget would only be printed outside it. */
function isSkipped(place: Place, { usage }: CallSite): boolean {
  return place.ledger.search !== undefined && usage !== 'value';
}

function finish(run: WidgetRun, body: Html, { isPrinted }: CallSite): Html | undefined {
  const { parent, resolved } = run;
  const isUsual = resolved.contentWatch.isSettled && !resolved.requiresSlots && parent.ledger.search === undefined;
  const markup = (isUsual ? undefined : prepare(run, body)) ?? (isPrinted ? run.print(body) : run.finish(body));
  return markup && parent.hold(markup);
}

/** Apart from `finish`, which V8 can then build into its callers. Returns the markup if it had to watch the widget run. */
function prepare(run: WidgetRun, body: Html): Html | undefined {
  if (run.parent.ledger.search !== undefined)
    run.place.ledger = new Ledger(run.place.ledger, run.place.ledger.cacheScope);
  const { slotRules, contentWatch } = run.resolved;
  slotRules.checkRequired(run.slots);
  return contentWatch.isSettled ? undefined : contentWatch.finish(run, body, body !== EMPTY);
}

/** A widget whose body is an argument. A function is given the widget, as `beginWidget` gives it. */
function withBody(call: WidgetCall, site: CallSite, frame: Frame, [name, props, body]: unknown[]): unknown {
  if (typeof body !== 'function' && typeof body !== 'string' && !(body instanceof Html)) {
    frame.warn(
      viewErrors.MULLION_BAD_ARGUMENT("A widget's body", 'a function, text or Html', describeType(body)),
      site.at,
    );
    return withBody(call, site, frame, [name, props, EMPTY]);
  }
  const run = call.start(frame, name, props);
  const { parent } = run;
  const { open } = parent;
  let content: Html;
  parent.open = run;
  try {
    content = runBody(frame, run.place, body, [run.self]);
  } finally {
    parent.open = open;
  }
  return isSkipped(parent, site) ? parent.hold(content) : finish(run, content, site);
}

export function linkWidget(
  site: CallSite,
  registry: Registry,
): (frame: Frame, name: unknown, props: unknown, body: unknown) => unknown {
  const call = new WidgetCall(site, registry);
  return (frame, name, props, body) => {
    if (body != null && body !== false) return withBody(call, site, frame, [name, props, body]);
    if (typeof props === 'function') return withBody(call, site, frame, [name, undefined, props]);
    if (!isSkipped(frame.here, site)) return finish(call.start(frame, name, props), EMPTY, site);
    // Its place is taken even when it is skipped, so that those after it keep their ids.
    frame.here.part();
    return ignoreRejections(props as object);
  };
}

export const widget = (registry: Registry): CompiledDirective => ({
  takes: ['name', 'props?', 'body?'],
  prints: true,
  link: (site) => linkWidget(site, registry),
});

export const beginWidget = (registry: Registry): CompiledDirective => ({
  takes: ['name', 'props?'],
  movesOutput: true,
  link(site) {
    const call = new WidgetCall(site, registry);
    return (frame: Frame, name: unknown, props: unknown) => {
      const run = call.start(frame, name, props);
      // Whoever holds the widget may yet give it a `run`.
      run.hasOwnRun ||= site.usage !== 'statement';
      run.beginBody();
      return run.self;
    };
  },
});

export const endWidget = (registry: Registry): CompiledDirective => ({
  takes: ['name?'],
  prints: true,
  movesOutput: true,
  link: (site) => (frame: Frame, name: unknown) => {
    const run = openWidget(frame, 'endWidget');
    const { named: open, module, site: begun } = run.resolved;
    const named = name === undefined || name === open.name ? open : registry().find(name, module, frame.render.theme);
    if (named !== open) throw errors.MULLION_CROSSED_WIDGETS(named.name, open.name, begun.source.describe(begun.at));
    const body = run.endBody();
    return isSkipped(run.parent, site) ? run.parent.hold(body) : finish(run, body, site);
  },
});
