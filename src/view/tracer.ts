import type { Html } from '../html/html.js';
import type { View } from './files/view.js';
import type { Place } from './place.js';

/** Follows the rendering of one page, for a tool. A page has none unless a tool has asked for it. */
export interface Tracer {
  /** A view or a layout starts at a place; without `view`, the widget that the place is labelled with does. */
  begin(place: Place, view?: View): void;
  /** A cached region or page is asked for. */
  lookUp(place: Place, key: string): void;
  /** It was not in the cache, and so is rendered. */
  miss(place: Place): void;
  /** What began at a place has run. Its markup may still be waiting. */
  end(place: Place, markup?: Html): void;
}
