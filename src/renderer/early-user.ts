import { orNothing } from '../core/attempt.js';
import { type LayoutChoice, layoutFolders } from '../layouts/layouts.js';
import type { CodeElement } from '../view/compiler/vocabulary.js';
import { findFromEjs } from '../view/files/ejs-names.js';
import type { View } from '../view/files/view.js';
import type { Frame } from '../view/rendering/frame.js';
import type { WidgetRegistry } from '../widgets/finding/registry.js';

/**
 * A partial that reads `$user` waits for a visitor who is logged in, and not for a guest. What it sets on the page would
 * then be seen by the code after it for the guest alone. So a page that names such a partial loads the user first.
 */
export class EarlyUser {
  /** A `View` belongs to one theme and language. */
  private readonly known = new WeakMap<View, Map<string | undefined, boolean>>();

  constructor(private readonly widgets: WidgetRegistry) {}

  isNeededBy(frame: Frame, layout: LayoutChoice | undefined): boolean {
    let byLayout = this.known.get(frame.view);
    let isNeeded = byLayout?.get(layout?.name);
    if (isNeeded !== undefined) return isNeeded;
    if (byLayout === undefined) this.known.set(frame.view, (byLayout = new Map<string | undefined, boolean>()));
    const layouts = layout === undefined ? [] : this.follow('layout', layout.name, frame.view, frame, layout.module);
    const own = [frame.view, ...layouts];
    const readers = this.reach(own, frame).filter((view) => !own.includes(view) && compiledOf(view)?.needsUser);
    isNeeded = this.reach(readers, frame).some((view) => compiledOf(view)?.mayChangePage);
    byLayout.set(layout?.name, isNeeded);
    return isNeeded;
  }

  /** Some views, and all that they name. */
  private reach(start: View[], frame: Frame): View[] {
    const views = new Map(start.map((view) => [view.template, view]));
    for (const from of views.values()) {
      for (const [directive, name, within] of compiledOf(from)?.literalCalls ?? [])
        for (const view of this.follow(directive, name, from, frame, undefined, within)) views.set(view.template, view);
    }
    return [...views.values()];
  }

  private follow(
    directive: string,
    name: string,
    from: View,
    frame: Frame,
    module = frame.scope.module,
    within?: CodeElement,
  ): View[] {
    const { searchPath, theme } = frame.render;
    const found = orNothing(() => {
      if (/widget$/i.test(directive) && !directive.endsWith('endWidget')) {
        const { type } = this.widgets.themedWidgets.of(this.widgets.find(name, module, theme), theme);
        return type.lookUp(searchPath, undefined, module);
      }
      if (from.template.isEjs && /^(?:include|partial|layout)$/.test(directive))
        return findFromEjs(name, { directive, caller: from, within }, searchPath, module);
      if (!/^(?:include|includeAsync|this\.renderPartial|layout)$/.test(directive)) return undefined;
      if (name === '@parent') return from.parent;
      const folders = directive === 'layout' ? layoutFolders(name, module, from.folder) : [from.folder];
      return searchPath.lookUpIn(name, folders, module);
    });
    return found === undefined ? [] : [found];
  }
}

/** A broken view is reported if the page comes to render it. */
function compiledOf({ template }: View): View['template']['compiled'] | undefined {
  return orNothing(() => template.compiled);
}
