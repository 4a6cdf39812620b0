import { Widget } from '../widget.js';

/** A widget with one root element, which has the widget's id. */
export class ElementWidget extends Widget {
  /** Attributes for the root element. Classes, styles and token lists are added to the widget's own. */
  attributes: Record<string, unknown> = {};

  override init(): void {
    // The ids of the widget's parts, and its URL parameters, are made from the root's.
    if (this.attributes?.id != null) this.id = this.attributes.id as string;
  }
}
