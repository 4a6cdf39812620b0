import type { Html, PinnedOrigin } from '../html/html.js';
import { EMPTY } from '../html/output.js';
import type { WidgetContext } from '../view/page/context.js';
import type { Page } from '../view/page/page.js';
import type { OutputEvent, PageEvents } from '../view/rendering/page-events.js';
import type { Widget } from './widget.js';

/** What a handler of `beforeWidget` or `afterWidget` is given. It is one object for both. */
export interface WidgetEvent extends OutputEvent {
  /** As a view calls it, such as `Card` or `shop/Badge`. */
  readonly name: string;
  readonly widget: Widget;
  /** The widget itself, or a plain object if it has no class. What `beforeWidget` changes here, its view sees. */
  readonly props: Record<string, unknown>;
  readonly page: Page;
  readonly context: WidgetContext;
}

/** What events need of a `WidgetRun`. */
interface Announced extends Pick<WidgetEvent, 'page' | 'context'> {
  readonly resolved: { readonly named: { readonly name: string } };
  readonly self: Widget;
  readonly props: object;
  readonly origin: PinnedOrigin;
  produce(): Html;
}

/** Runs a widget between its two events. */
export function runWithEvents(events: PageEvents, run: Announced): Html {
  const event: WidgetEvent = {
    handled: false,
    isValid: true,
    result: undefined,
    name: run.resolved.named.name,
    widget: run.self,
    props: run.props as Record<string, unknown>,
    page: run.page,
    context: run.context,
  };
  if (!events.before('beforeWidget', event)) return EMPTY;
  return events.after('afterWidget', event, run.produce(), run.origin, true);
}
