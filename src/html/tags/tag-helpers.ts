import type { HtmlTag } from '../template.js';

/** Gives an `html` tag its tag helpers. */
export function withTagHelpers<Tag extends HtmlTag>(tag: Tag): Tag {
  return tag;
}
