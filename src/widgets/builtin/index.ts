import type { WidgetClass } from '../widget.js';

/** The widgets that every site has, by name. */
export const BUILT_IN_WIDGETS: Record<string, WidgetClass> = {};
