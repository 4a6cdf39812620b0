import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** The default layout is a `.ejs` file, which wraps a `.eta` view only if the site names it. It is a warning. */
  MULLION_EJS_LAYOUT_UNNAMED: (file: string, name: string) =>
    `This view gets no layout, because ${file} may be another engine's. To use that file, set the option ` +
    `layout: '${name}'. To have none, set layout: false.`,
  /** `<% block(name) %>` neither fills nor prints. Give it a body, or print it with `<%= block(name) %>`. */
  MULLION_BLOCK_WITHOUT_BODY: (name: string) =>
    `This fills the block "${name}" with nothing. Give it a body, or print it with <%= block('${name}') %>.`,
  /** A block's fill holds a place that prints that very block, as through `$content`. */
  MULLION_BLOCK_IN_ITSELF: (name: string) =>
    `The block "${name}" is printed inside its own fill. Rename one of the two.`,
  /** `parentBlock()` stands outside the body of a `block` fill, or in an attribute, or in markup that becomes a string. */
  MULLION_MISPLACED_PARENT_BLOCK: (problem: string) =>
    `parentBlock() cannot ${problem}. Print it in text, inside <% block(name, () => { %>…<% }) %>.`,
  /** A block was filled, but nothing prints it. It is a warning. */
  MULLION_UNPRINTED_BLOCK: (name: string, hint: string) =>
    `Nothing prints the block "${name}", so its content is lost.${hint || ` Add <%= block('${name}') %> to the layout.`}`,
  /** A fill read its own block as a value while an earlier fill was still pending, and then replaced it. It is a warning. */
  MULLION_BLOCK_READ_EARLY: (name: string) =>
    `This reads the block "${name}" before an earlier fill has arrived, so that fill is lost. Use appendBlock to add to a block.`,
});
