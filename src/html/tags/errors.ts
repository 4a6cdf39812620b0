import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** `$html.tag` was given content for an element that can have none, such as `br`. */
  MULLION_VOID_ELEMENT: (name: string) =>
    `<${name}> cannot have content. Attributes come third: $html.tag('${name}', null, { ... }).`,
  /** The choices of a select or a list of inputs are not a list, a `Map` or an object, or one of them has no value. */
  MULLION_BAD_CHOICES: (problem: string) =>
    `The choices ${problem}. Write ['S', 'M'], { s: 'Small', m: 'Medium' } or [{ value: 's', label: 'Small' }].`,
});
