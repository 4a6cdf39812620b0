import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** `<% block(name) %>` neither fills nor prints. Give it a body, or print it with `<%= block(name) %>`. */
  MULLION_BLOCK_WITHOUT_BODY: (name: string) =>
    `This fills the block "${name}" with nothing. Give it a body, or print it with <%= block('${name}') %>.`,
  /** A block's fill holds a place that prints that very block, as through `$content`. */
  MULLION_BLOCK_IN_ITSELF: (name: string) =>
    `The block "${name}" is printed inside its own fill. Rename one of the two.`,
});
