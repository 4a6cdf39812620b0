import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** One body fills the same slot twice, and the widget does not declare it as `many`. */
  MULLION_SLOT_TWICE: (widget: string, slot: string) =>
    `The slot "${slot}" of ${widget} is already filled. Put all its content in one slot, ` +
    'or have the widget declare it as { many: true }.',
  /** A widget declares its slots, and this is not one of them. */
  MULLION_UNKNOWN_SLOT: (widget: string, slot: string, hint: string) => `${widget} has no slot "${slot}".${hint}`,
  /** A slot that the widget declares as required is not filled. */
  MULLION_MISSING_SLOT: (widget: string, slot: string) =>
    `${widget} needs the slot "${slot}". Add <slot:${slot}>…</slot:${slot}> to its body.`,
  /** A class's `static slots` is not an object of options by name. It is ignored, with a warning. */
  MULLION_BAD_SLOTS: (widget: string, problem: string) =>
    `The "static slots" of ${widget} is ignored, because ${problem}. Write it as { footer: {}, row: { required: true, many: true } }.`,
  /** A slot was filled, but the widget never looked at it. It is a warning. */
  MULLION_UNUSED_SLOT: (widget: string, slot: string, hint: string) =>
    `${widget} never prints the slot "${slot}", so its content is lost.${hint}`,
  /** A widget was given a body, but never looked at it. It is a warning. */
  MULLION_UNUSED_BODY: (widget: string) =>
    `${widget} never prints its body, so that content is lost. Print $content in its view, or remove the body.`,
});
