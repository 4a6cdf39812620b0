import type { Html } from '../html/html.js';
import type { CallSite } from '../view/compiler/vocabulary.js';
import type { Frame } from '../view/rendering/frame.js';
import type { Place } from '../view/rendering/place.js';
import type { SourcePoint } from '../view/rendering/template-error.js';

type Linked = (frame: Frame, widget: unknown, props: unknown, body: unknown) => Html;

/** Classes may be made up, and a call remembers only the last widget that it found. */
const MOST_WIDGETS = 100;

/** Renders widgets for code that is no template, as the `widget` directive does. */
export class WidgetsFromCode {
  private readonly calls = new Map<unknown, Linked>();
  private readonly site: CallSite;

  /** Errors are reported at `point`. */
  constructor({ source, at }: SourcePoint) {
    this.site = { source, at, usage: 'value', isPrinted: false, keys: undefined };
  }

  render(frame: Frame, place: Place, widget: unknown, props: unknown, body: unknown): Html {
    if (this.calls.size >= MOST_WIDGETS) this.calls.clear();
    const call =
      this.calls.get(widget) ?? (frame.view.template.options.directives.get('widget')!.link(this.site) as Linked);
    this.calls.set(widget, call);
    const { render } = place;
    const { here } = render;
    place.frame = frame;
    render.here = place;
    try {
      return call(frame, widget, props, body);
    } finally {
      render.here = here;
    }
  }
}
