import type { Call, OwnDirective } from '../view/call.js';
import { expectName } from '../view/errors.js';
import { errors } from './errors.js';
import type { WidgetRegistry } from './registry.js';
import { WidgetRun } from './widget-run.js';

function openWidget(call: Call, directive: string): WidgetRun {
  const { opener } = call;
  if (!(opener instanceof WidgetRun)) throw errors.MULLION_NO_OPEN_WIDGET(directive);
  return opener;
}

export function widgetDirectives(registry: () => WidgetRegistry): Record<string, OwnDirective> {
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
    run: (call, name: unknown, props: unknown) => call.hold(start(call, name, props).finish()),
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
      return call.hold(run.finish(call.end()));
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
