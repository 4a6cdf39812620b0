import type { Html } from '../html/html.js';

/** A use of a widget: its props, body and slots, or a whole template, which gets the chosen `skin` with its data. */
type WidgetExample<Props> =
  | { props?: Partial<Props> & { skin?: string }; body?: string | Html; slots?: Record<string, string | Html> }
  | { template: string; data?: object };

/** What `Card.examples.ts` exports for the gallery: each example under its title. */
export type WidgetExamples<Props = Record<string, unknown>> = Record<string, WidgetExample<Props>>;
