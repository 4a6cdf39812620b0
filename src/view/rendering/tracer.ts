import type { Html } from '../../html/html.js';
import type { View } from '../files/view.js';
import type { Label } from './template-error.js';

export interface TracedPlace {
  readonly parent: TracedPlace | undefined;
  readonly label: Label | undefined;
}

/** Follows the rendering of one page, for a tool. A page has none unless a tool has asked for it. */
export interface Tracer {
  /** A view or a layout starts at a place; without `view`, the widget that the place is labelled with does. */
  begin(place: TracedPlace, view?: View): void;
  /** A boundary starts at a place, or one run of a scoped slot does. */
  beginBody(place: TracedPlace, kind: 'boundary' | 'slot', name: string, writtenIn: View): void;
  /** The boundary at a place shows its fallback. */
  fallBack(place: TracedPlace): void;
  /** A cached region or page is asked for. */
  lookUp(place: TracedPlace, key: string): void;
  /** It was not in the cache, and so is rendered. */
  miss(place: TracedPlace): void;
  /** What began at a place has run. Its markup may still be waiting. */
  end(place: TracedPlace, markup?: Html): void;
}
