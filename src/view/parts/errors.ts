import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A theme, a skin or a call sets a part that no view of the widget names with `$part`. It is logged, and ignored. */
  MULLION_UNKNOWN_PART: (owner: string, part: string, hint: string) =>
    `${owner} has no part "${part}".${hint || ` Name the element in its view with $part('${part}').`}`,
  /** A key such as `item:current` names a state that no view gives to that part. It is logged, and ignored. */
  MULLION_UNKNOWN_STATE: (owner: string, part: string, state: string, hint: string) =>
    `The part "${part}" of ${owner} has no state "${state}".${hint || ' Give it in the third argument of $part.'}`,
  /** A key of a theme's `parts` names neither a widget nor a view. It is logged, and ignored. */
  MULLION_UNKNOWN_PART_OWNER: (name: string, hint: string) =>
    `"parts" names "${name}", which is neither a widget nor a view.${hint}`,
  /** An element has `$part`, and also a `class`, a `style` or `$attrs`. It is logged, and the page is served. */
  MULLION_BESIDE_PART: (rival: string) =>
    `This element has ${rival} beside $part, and a browser keeps only the first of two attributes with one name. ` +
    (rival === '$attrs'
      ? "Give those attributes to $part, as in $part('root', { class: 'card' }, {}, attributes)."
      : `Move it into the call, as in $part('root', { ${rival}: '…' }).`),
  /** `parts` is not an object, or a part's value is neither attributes nor classes. It is logged, and ignored. */
  MULLION_BAD_PARTS: (what: string, example: string, given: string) =>
    `${what} must be an object, such as ${example}, but is ${given}.`,
});
