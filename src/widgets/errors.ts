import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** No widget has this name in the module, the application or the built-ins. */
  MULLION_UNKNOWN_WIDGET: (name: string, hint: string) =>
    `There is no widget "${name}".${hint || ` Create widgets/${name}.ts or widgets/${name}.eta.`}`,
  /** A widget was given a prop that is not one of its public fields. */
  MULLION_UNKNOWN_PROP: (widget: string, prop: string, hint: string) =>
    `${widget} has no prop "${prop}".${hint || " A widget's props are its public fields."}`,
  /** An attribute falls through to a widget that never reads its `attributes`. It is logged, and the page is served. */
  MULLION_DROPPED_ATTRIBUTE: (widget: string, attribute: string, hint: string) =>
    `${widget} never prints its attributes, so "${attribute}" is lost.` +
    (hint || " Add <%= $attrs(attributes) %> to an element in the widget's view, or pass them last to its $part."),
  /** No theme has a skin of this name for this widget. */
  MULLION_UNKNOWN_SKIN: (widget: string, skin: string, hint: string, file: string | undefined) =>
    `${widget} has no skin "${skin}" in ${file ?? "any theme's theme.json"}.${hint || ' Add it under "skins".'}`,
  /** A widget declares a field with the name of one of `Widget`'s own members, such as `page` or `content`. */
  MULLION_RESERVED_FIELD: (widget: string, field: string) =>
    `${widget} declares "${field}", which hides the member of that name in Widget. Rename it.`,
  /** `endWidget(name)` names another widget than the one that was begun last. */
  MULLION_CROSSED_WIDGETS: (named: string, open: string, begun: string) =>
    `This ends ${named}, but ${open} (begun at ${begun}) is still open. End ${open} first.`,
  /** `endWidget` or `slot` stands where no widget's body is open. */
  MULLION_NO_OPEN_WIDGET: (directive: string) =>
    `${directive} needs an open widget. It must come after a beginWidget in the same view and the same body.`,
  /** A widget's `init` returned a promise. Do the waiting in `run`. */
  MULLION_ASYNC_INIT: (widget: string) => `${widget}.init() must be synchronous. Move what it waits for into run().`,
  /** A widget was made with `new`, or used its `id`, `page` or `context` in a field's initial value. */
  MULLION_WIDGET_NOT_PLACED: (widget: string) =>
    `${widget} has no place on a page yet. Render it with widget(), and use id, page and context from init() on.`,
  /** A widget's method was called without its widget, as `renderSlot(…)` in place of `this.renderSlot(…)`. */
  MULLION_METHOD_WITHOUT_WIDGET: () => "A widget's method needs its widget. Call it as this.method(…).",
  /** A function of a template made a widget when other code called it back after a wait. It is a warning. */
  MULLION_WIDGET_OUT_OF_TURN: (widget: string) =>
    `This ${widget} is made in a callback that runs after a wait, so its id depends on timing. ` +
    'Make it in the template after an await, or hand the markup to a widget as a slot that takes arguments.',
  /** Every candidate for a status's system view failed. */
  MULLION_NO_SYSTEM_VIEW: (status: number) => `No system view could be rendered for status ${status}.`,
});
