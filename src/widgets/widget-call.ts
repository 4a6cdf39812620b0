import type { CallSite } from '../view/compiler/vocabulary.js';
import type { SearchPath } from '../view/files/search-path.js';
import type { Frame } from '../view/rendering/frame.js';
import { errors } from './errors.js';
import type { WidgetRegistry } from './finding/registry.js';
import { ResolvedWidget } from './resolved-widget.js';
import { WidgetRun } from './widget-run.js';

interface Known {
  /** The name or class that the call gave. */
  asked: unknown;
  resolved: ResolvedWidget;
}

/** One place in a template that starts a widget. It remembers what it found there. */
export class WidgetCall {
  private last: Known | undefined;
  private bySearchPath: WeakMap<SearchPath, Known> | undefined;

  constructor(
    private readonly site: CallSite,
    private readonly registry: () => WidgetRegistry,
  ) {}

  /** Makes the widget, sets its props and calls `init`. */
  start(frame: Frame, asked: unknown, props: unknown): WidgetRun {
    const { last } = this;
    let resolved = last !== undefined && fits(last, frame, asked) ? last.resolved : this.resolve(frame, asked);
    // A replacement that uses the widget which it replaces means the original.
    if (resolved.type !== resolved.named && isInViewOf(frame, resolved)) resolved = resolved.original;
    if (frame.isOutOfTurn) frame.warn(errors.MULLION_WIDGET_OUT_OF_TURN(resolved.type.name), this.site.at);
    return new WidgetRun(resolved, frame, frame.here).setUp(props);
  }

  private resolve(frame: Frame, asked: unknown): ResolvedWidget {
    const { searchPath, theme } = frame.render;
    let known = this.bySearchPath?.get(searchPath);
    if (known === undefined || !fits(known, frame, asked)) {
      const { module } = frame.scope;
      const named = this.registry().find(asked, module, theme);
      const themed = this.registry().themedWidgets.of(named, theme);
      known = { asked, resolved: new ResolvedWidget(named, themed, this.site, searchPath, module) };
      (this.bySearchPath ??= new WeakMap()).set(searchPath, known);
    }
    return (this.last = known).resolved;
  }
}

function fits({ asked, resolved }: Known, { render, scope }: Frame, widget: unknown): boolean {
  return asked === widget && resolved.searchPath === render.searchPath && resolved.module === scope.module;
}

function isInViewOf({ scope }: Frame, { type }: ResolvedWidget): boolean {
  return scope instanceof WidgetRun && scope.resolved.type === type;
}
