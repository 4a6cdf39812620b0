import { checkKeys } from '../core/configure.js';
import { isPlainObject } from '../core/plain-data.js';
import type { Html } from '../html/html.js';

/** Text or markup. For a scoped slot, it is a function of the arguments that the widget passes. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Each slot has arguments of its own.
type SlotBody = string | Html | ((args: any) => unknown);

interface GivenFill {
  props?: object;
  body?: SlotBody;
}

/** By each slot's name: its body, `{ props, body }`, or a list of such objects for a slot that is repeated. */
export type GivenSlots = Record<string, SlotBody | GivenFill | readonly GivenFill[]>;

/** A use of a widget: its props, body and slots, or a whole template, which gets the chosen `skin` with its data. */
type WidgetExample<Props> =
  | { props?: Partial<Props> & { skin?: string }; body?: string | Html; slots?: GivenSlots }
  | { template: string; data?: object };

/** What `Card.examples.ts` exports for the gallery: each example under its title. */
export type WidgetExamples<Props = Record<string, unknown>> = Record<string, WidgetExample<Props>>;

/** @internal */
export interface SlotFill {
  name: string;
  props?: object;
  body?: unknown;
}

/** @internal One for each time that a slot is filled. */
export function slotFills(slots: GivenSlots): SlotFill[] {
  return Object.entries(slots).flatMap(([name, given]) =>
    // Any other list is one body, as it is in a template.
    (Array.isArray(given) && given.every(isPlainObject) ? given : [given]).map((fill: unknown): SlotFill => {
      if (!isPlainObject(fill)) return { name, body: fill };
      checkKeys(fill, ['props', 'body'], `slots.${name}.`);
      return { name, ...fill };
    }),
  );
}
