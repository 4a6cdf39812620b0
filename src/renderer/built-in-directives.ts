import { block, blockAsync } from '../layouts/blocks.js';
import { layout } from '../layouts/layouts.js';
import { forCompiler } from '../view/directives/call.js';
import type { CompiledDirective } from '../view/compiler/vocabulary.js';
import { capture, captureAsync, output } from '../view/directives/capture.js';
import { include, includeAsync } from '../view/directives/include.js';
import { fragment } from '../view/directives/fragments.js';
import { defer } from '../view/stream/defer.js';
import { cache, dynamic } from '../markup-cache/directives.js';
import type { MarkupCache } from '../markup-cache/markup-cache.js';
import { beginWidget, endWidget, slot, widget } from '../widgets/directives.js';
import type { WidgetRegistry } from '../widgets/registry.js';

/** Every directive that Mullion has, by the name that templates call it with. */
export function builtInDirectives(
  widgets: () => WidgetRegistry,
  markupCache: () => MarkupCache,
): Record<string, CompiledDirective> {
  const directives = {
    include,
    includeAsync,
    capture: forCompiler(capture),
    captureAsync: forCompiler(captureAsync),
    output: forCompiler(output),
    fragment: forCompiler(fragment),
    defer: forCompiler(defer),
    layout: forCompiler(layout),
    block: forCompiler(block),
    blockAsync: forCompiler(blockAsync),
    widget: widget(widgets),
    beginWidget: beginWidget(widgets),
    endWidget: endWidget(widgets),
    slot,
    cache: forCompiler(cache(markupCache, widgets)),
    dynamic: dynamic(widgets),
  };
  return {
    ...directives,
    // As Yii spells them.
    'this.renderPartial': directives.include,
    'this.widget': directives.widget,
    'this.beginWidget': directives.beginWidget,
    'this.endWidget': directives.endWidget,
  };
}
