import type { CancellableEvent, StoppableEvent } from '../../core/events.js';
import type { Page } from '../../view/page/page.js';
import type { RenderEvent } from '../../view/rendering/view-events.js';
import type { WidgetEvent } from '../../widgets/widget-events.js';
import type { Request } from '../http/request.js';
import type { Response, ResponseEvents } from '../http/response.js';
import type { Controller } from './forward-types.js';
import type { Params } from './actions/params.js';

export interface RequestEvent extends StoppableEvent {
  readonly request: Request;
  readonly response: Response;
  readonly page: Page;
}

export interface ActionEvent extends RequestEvent, CancellableEvent {
  readonly controller: Controller;
  /** The action's id. */
  readonly action: string;
  readonly params: Params;
  /** What the action returned, or what to answer with when it is cancelled. */
  result: unknown;
}

export interface ActionEvents {
  beforeAction: ActionEvent;
  afterAction: ActionEvent;
}

export interface ApplicationEvents extends ActionEvents, ResponseEvents {
  /** Before the URL is parsed. Cancelled, the response is sent as it stands. */
  beforeRequest: RequestEvent & CancellableEvent;
  /** After the action, and before the response is sent. An error skips it. */
  afterRequest: RequestEvent;
  /** Before each view, partial and layout. Cancelled, that prints nothing. These four cannot be async. */
  beforeRender: RenderEvent;
  afterRender: RenderEvent;
  /** After a widget's `init` and its body, and before its `run`. Cancelled, the widget prints nothing. */
  beforeWidget: WidgetEvent;
  afterWidget: WidgetEvent;
}
