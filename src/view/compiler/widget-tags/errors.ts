import { defineErrors } from '../../../core/errors.js';

export const errors = defineErrors({
  /** A `<widget:…>` or `<slot:…>` tag is malformed. The message says how to write it. */
  MULLION_BAD_TAG: (problem: string) => problem,
  /** A `<widget:…>` or `<slot:…>` tag has no end tag. */
  MULLION_UNCLOSED_TAG: (name: string) =>
    `This <${name}> is never closed. Add </${name}>, or end it with "/>" if it has no body.`,
  /** A `</widget:…>` or `</slot:…>` tag has no start tag. */
  MULLION_STRAY_TAG: (name: string) => `No <${name}> is open here. Remove this </${name}>, or add its start tag.`,
  /** A `<widget:…>` or `<slot:…>` tag is closed while one inside it is still open. */
  MULLION_CROSSED_TAGS: (name: string, inner: string, opened: string) =>
    `This </${name}> comes while <${inner}> (opened at ${opened}) is still open. ` +
    `Add </${inner}> first, or end that tag with "/>" if it has no body.`,
  /** A block of code begins inside a slot's tags and ends outside them, or the other way round. */
  MULLION_TAG_CROSSES_CODE: (name: string, opened: string, closed: string) =>
    `<${name}> (opened at ${opened}, closed at ${closed}) and a block of code cross each other. ` +
    'Put both of its tags inside the block, or both outside it.',
});
