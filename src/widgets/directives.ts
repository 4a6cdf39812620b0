import { ignoreRejections } from '../core/maybe-promise.js';
import type { Html } from '../html/html.js';
import { EMPTY } from '../html/output.js';
import type { CallSite, CompiledDirective } from '../view/compiler/vocabulary.js';
import { expectName } from '../view/errors.js';
import type { Frame } from '../view/rendering/frame.js';
import { Ledger } from '../view/page/ledger.js';
import type { Place } from '../view/rendering/place.js';
import { runBody } from '../view/rendering/run.js';
import { errors } from './errors.js';
import type { WidgetRegistry } from './registry.js';
import { WidgetCall } from './widget-call.js';
import type { WidgetRun } from './widget-run.js';

/** The registry is made after the engine, which needs the directives. */
type Registry = () => WidgetRegistry;

function openWidget({ render: { here } }: Frame, directive: string): WidgetRun {
  const open = here.openWidget;
  if (open === undefined) throw errors.MULLION_NO_OPEN_WIDGET(directive);
  return open as WidgetRun;
}

/** Whether one fragment is wanted, and this widget would only be printed outside it. */
function isSkipped(place: Place, { usage }: CallSite): boolean {
  return place.ledger.search !== undefined && usage !== 'value';
}

function finish(run: WidgetRun, body: Html, { isPrinted }: CallSite): Html | undefined {
  if (run.parent.ledger.search !== undefined) run.place.ledger = new Ledger(run.place.ledger);
  const markup = isPrinted ? run.print(body) : run.finish(body);
  return markup && run.parent.hold(markup);
}

export function linkWidget(
  site: CallSite,
  registry: Registry,
): (frame: Frame, name: unknown, props: unknown) => unknown {
  const call = new WidgetCall(site, registry);
  return (frame, name, props) => {
    if (!isSkipped(frame.here, site)) return finish(call.start(frame, name, props), EMPTY, site);
    // Its place is taken even when it is skipped, so that those after it keep their ids.
    frame.here.part();
    return ignoreRejections(props as object);
  };
}

export const widget = (registry: Registry): CompiledDirective => ({
  prints: true,
  link: (site) => linkWidget(site, registry),
});

export const beginWidget = (registry: Registry): CompiledDirective => ({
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
  prints: true,
  movesOutput: true,
  link: (site) => (frame: Frame, name: unknown) => {
    const run = openWidget(frame, 'endWidget');
    const { named: open, module, site: begun } = run.resolved;
    const named = name === undefined || name === open.name ? open : registry().find(name, module);
    if (named !== open) throw errors.MULLION_CROSSED_WIDGETS(named.name, open.name, begun.source.describe(begun.at));
    const body = run.endBody();
    return isSkipped(run.parent, site) ? run.parent.hold(body) : finish(run, body, site);
  },
});

export const slot: CompiledDirective = {
  link: () => (frame: Frame, name: unknown, body: unknown) => {
    expectName("A slot's name", name);
    const run = openWidget(frame, 'slot');
    const { slots } = run;
    if (slots[name] !== undefined) throw errors.MULLION_SLOT_TWICE(run.resolved.type.name, name);
    slots[name] = run.place.hold(runBody(frame, run.place.part(), body));
  },
};
