import { appendBlock, block, blockAsync, parentBlock, prependBlock } from '../layouts/blocks/directives.js';
import { layout } from '../layouts/layouts.js';
import { ownForCompiler } from '../view/directives/call.js';
import type { CompiledDirective } from '../view/compiler/vocabulary.js';
import { boundary } from '../view/directives/boundary.js';
import { capture, captureAsync, output } from '../view/directives/capture.js';
import { include, includeAsync } from '../view/directives/include.js';
import { fragment } from '../view/directives/fragments.js';
import { defer } from '../view/stream/defer.js';
import { cache, dynamic } from '../markup-cache/directives.js';
import type { MarkupCache } from '../markup-cache/markup-cache.js';
import { beginWidget, endWidget, widget } from '../widgets/directives.js';
import type { WidgetRegistry } from '../widgets/finding/registry.js';
import { slot } from '../widgets/slots/slot-directive.js';

/** Every directive that Mullion has, by the name that templates call it with. `taken` has the site's own names. */
export function builtInDirectives(
  widgets: () => WidgetRegistry,
  markupCache: () => MarkupCache,
  taken: object,
): Record<string, CompiledDirective> {
  const directives = {
    include,
    includeAsync,
    capture: ownForCompiler(capture),
    captureAsync: ownForCompiler(captureAsync),
    output: ownForCompiler(output),
    fragment: ownForCompiler(fragment),
    defer: ownForCompiler(defer),
    boundary: ownForCompiler(boundary),
    layout: ownForCompiler(layout),
    block: ownForCompiler(block),
    blockAsync: ownForCompiler(blockAsync),
    appendBlock: ownForCompiler(appendBlock),
    prependBlock: ownForCompiler(prependBlock),
    parentBlock: ownForCompiler(parentBlock),
    widget: widget(widgets),
    beginWidget: beginWidget(widgets),
    endWidget: endWidget(widgets),
    slot,
    cache: ownForCompiler(cache(markupCache, widgets)),
    dynamic: dynamic(widgets),
  };
  const kept = Object.entries(directives).filter(([name, { givesWay }]) => !givesWay || !Object.hasOwn(taken, name));
  return {
    ...Object.fromEntries(kept),
    // As Yii spells them.
    'this.renderPartial': directives.include,
    'this.widget': directives.widget,
    'this.beginWidget': directives.beginWidget,
    'this.endWidget': directives.endWidget,
  };
}
