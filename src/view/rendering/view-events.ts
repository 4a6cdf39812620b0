import { isPlainObject, merge } from '../../core/plain-data.js';
import { type Html, PinnedOrigin } from '../../html/html.js';
import { contextAt, type WidgetContext } from '../page/context.js';
import { type Page, pageAt } from '../page/page.js';
import type { Frame } from './frame.js';
import type { OutputEvent, PageEvents } from './page-events.js';

/** What a handler of `beforeRender` or `afterRender` is given. It is one object for both. */
export interface RenderEvent extends OutputEvent {
  /** Its path among the views, such as `post/index` or `layouts/main`. */
  readonly view: string;
  /** The file that serves it, which may be a theme's. */
  readonly file: string;
  readonly isLayout: boolean;
  /** A copy of its data. What `beforeRender` changes here, the view sees. */
  data: Record<string, unknown>;
  readonly page: Page;
  /** The request, the controller and so on, as a widget has them. */
  readonly context: WidgetContext;
}

/** Returns false if the view is not to run. A widget's views have no events, since the widget has its own. */
export function beforeView(events: PageEvents, frame: Frame): boolean {
  const { view, place, data, scope } = frame;
  if (scope.props !== undefined) return true;
  const event: RenderEvent = {
    handled: false,
    isValid: true,
    result: undefined,
    view: view.name,
    file: view.template.source.file,
    isLayout: place.label?.kind === 'layout',
    data: merge(data, null),
    page: pageAt(place),
    context: contextAt(place),
  };
  if (!events.before('beforeRender', event)) return false;
  events.running.set(frame, event);
  if (differ(data, event.data)) frame.data = isPlainObject(data) ? event.data : withMembersOf(data, event.data);
  return true;
}

export function afterView(events: PageEvents, frame: Frame, markup: Html): Html {
  const event = events.running.get(frame);
  if (event === undefined) return markup;
  events.running.delete(frame);
  const { place } = frame;
  const origin = new PinnedOrigin(place, (error) => frame.locate(error, undefined, place), place);
  // Waiting would hold back a whole stream, or a fragment that is ready.
  const waits = place.stream === undefined && place.ledger.search === undefined;
  return events.after('afterRender', event, markup, origin, waits);
}

function differ(before: Record<string, unknown>, after: Record<string, unknown>): boolean {
  const names = Object.keys(after);
  const isKept = (name: string): boolean => Object.hasOwn(before, name) && Object.is(before[name], after[name]);
  return names.length !== Object.keys(before).length || !names.every(isKept);
}

/** The data may be an instance, whose getters and methods a copy would lose. They still run on it, for its private fields. */
function withMembersOf(instance: object, copy: Record<string, unknown>): Record<string, unknown> {
  const members = new Proxy(Object.getPrototypeOf(instance) as object, {
    get(prototype, name): unknown {
      const member: unknown = Reflect.get(prototype, name, instance);
      return typeof member === 'function' ? member.bind(instance) : member;
    },
  });
  return { __proto__: members, ...copy };
}
