import { Widget, type WidgetResult } from '../widget.js';
import { refuse } from './check-props.js';

/** Wraps its body in a view, which reads it as `$content`. */
export class ContentDecorator extends Widget {
  /** Named as from the calling template. */
  view: string | undefined = undefined;
  /** More data for the view. */
  data: object = {};

  override run(): WidgetResult | Promise<WidgetResult> {
    if (typeof this.view !== 'string') throw refuse('view', "a view's name", this.view);
    return this.renderInCaller(this.view, this.data);
  }
}
