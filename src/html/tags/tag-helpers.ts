import type { HtmlTag } from '../template.js';
import { type ChoiceTags, choiceTags } from './choice-tags.js';
import { type ElementTags, elementTags } from './element-tags.js';
import { type InputTags, inputTags } from './input-tags.js';

/** Functions that build one element each. A string is text and `Html` is markup, and attributes are as for `$attrs`. */
export interface TagHelpers extends ElementTags, InputTags, ChoiceTags {}

/** Gives an `html` tag the helpers. They are written with that tag, so they escape by its options. */
export function withTagHelpers(tag: HtmlTag): HtmlTag & TagHelpers {
  const inputs = inputTags(tag);
  return Object.assign(tag, elementTags(tag), inputs, choiceTags(tag, inputs));
}
