import { suitsAnyElement } from '../html/global-attributes.js';
import type { Props } from './props/props.js';
import { PLACEMENT, Widget } from './widget.js';

/** The `this` of a widget that is only a view. */
export class ClasslessWidget extends Widget {
  declare [PLACEMENT]: { props: Props };

  /** A directive leaves the props as they were given, so the attributes among them are picked when a view asks. */
  get attributes(): unknown {
    const { props } = this[PLACEMENT];
    return props.attributes ?? Object.fromEntries(Object.entries(props).filter(([name]) => suitsAnyElement(name)));
  }

  set attributes(value: unknown) {
    Object.defineProperty(this, 'attributes', { value, writable: true });
  }
}
