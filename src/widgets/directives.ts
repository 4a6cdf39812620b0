import { expectFailures } from '../core/maybe-promise.js';
import type { Html } from '../html/html.js';
import type { Call, OwnDirective } from '../view/call.js';
import { expectName } from '../view/errors.js';
import { Ledger } from '../view/ledger.js';
import { errors } from './errors.js';
import type { WidgetRegistry } from './registry.js';
import { WidgetRun } from './widget-run.js';

function openWidget(call: Call, directive: string): WidgetRun {
  const { opener } = call;
  if (!(opener instanceof WidgetRun)) throw errors.MULLION_NO_OPEN_WIDGET(directive);
  return opener;
}

/** Whether one fragment is wanted, and this widget would only be printed outside it. */
function isSkipped({ place, usage }: Call): boolean {
  return place.ledger.search !== undefined && usage !== 'value';
}

function finish(call: Call, run: WidgetRun, body?: Html): Html {
  const { place } = run;
  if (place.ledger.search !== undefined) place.ledger = new Ledger(place.ledger);
  return call.hold(run.finish(body));
}

export function widgetDirectives(
  registry: () => WidgetRegistry,
): Record<string, OwnDirective> & { widget: OwnDirective } {
  const start = (call: Call, widget: unknown, props: unknown): WidgetRun => {
    const { scope, render } = call.frame;
    const named = registry().find(widget, scope.module);
    const outfit = registry().outfits.of(named, render.theme);
    // A replacement that uses the widget which it replaces means the original.
    const wrapsOriginal = outfit.type !== named && scope instanceof WidgetRun && scope.type === outfit.type;
    return new WidgetRun(named, wrapsOriginal ? named.outfit : outfit, call, props);
  };

  const widget: OwnDirective = {
    prints: true,
    run(call, name: unknown, props: unknown) {
      // Its place is taken even when it is skipped, so that those after it keep their ids.
      if (!isSkipped(call)) return finish(call, start(call, name, props));
      call.place.part();
      return expectFailures(props as object);
    },
  };

  const beginWidget: OwnDirective = {
    movesOutput: true,
    run(call, name: unknown, props: unknown) {
      const run = start(call, name, props);
      call.begin(run.place, run);
      return run.self;
    },
  };

  const endWidget: OwnDirective = {
    prints: true,
    movesOutput: true,
    run(call, name: unknown) {
      const run = openWidget(call, 'endWidget');
      const named = name === undefined || name === run.named.name ? run.named : registry().find(name, run.module);
      if (named !== run.named) {
        throw errors.MULLION_CROSSED_WIDGETS(named.name, run.named.name, run.call.source.describe(run.call.at));
      }
      const body = call.end();
      return isSkipped(call) ? call.hold(body) : finish(call, run, body);
    },
  };

  const slot: OwnDirective = {
    run(call, name: string, body: unknown) {
      expectName("A slot's name", name);
      const { slots, type } = openWidget(call, 'slot');
      if (name in slots) throw errors.MULLION_SLOT_TWICE(type.name, name);
      slots[name] = call.capture(body);
    },
  };

  return {
    widget,
    beginWidget,
    endWidget,
    slot,
    'this.widget': widget,
    'this.beginWidget': beginWidget,
    'this.endWidget': endWidget,
  };
}
