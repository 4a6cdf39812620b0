import { FALSE, FLAG, STRING, STRINGS } from '../../core/kinds/common.js';
import { either, type Kind, shape } from '../../core/kinds/kind.js';
import type { PageOptions } from '../../renderer/views.js';

/** How one of a host's routes wants a view rendered. */
export interface RouteViewOptions extends Omit<PageOptions, 'fragment'> {
  /** Renders this `fragment` of the view alone, or each of several. */
  fragment?: string | readonly string[];
  /** Sends each part of the page as soon as it is ready. */
  stream?: boolean;
}

export const ROUTE_VIEW_OPTIONS = shape({
  layout: either(STRING, FALSE),
  theme: either(STRING, FALSE),
  language: STRING,
  timeZone: STRING,
  fragment: either(STRING, STRINGS),
  stream: FLAG,
} satisfies Record<keyof RouteViewOptions, Kind>);
