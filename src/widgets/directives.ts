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

export function widgetDirectives(registry: Pick<WidgetRegistry, 'find'>): Record<string, OwnDirective> {
  const start = (call: Call, widget: unknown, props: unknown): WidgetRun =>
    new WidgetRun(registry.find(widget, call.frame.scope.module), call, props);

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
      const named = name === undefined || name === run.type.name ? run.type : registry.find(name, run.module);
      if (named !== run.type) {
        throw errors.MULLION_CROSSED_WIDGETS(named.name, run.type.name, run.call.source.describe(run.call.at));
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
