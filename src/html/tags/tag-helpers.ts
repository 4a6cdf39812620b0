import { warnProcess } from '../../core/caller-log.js';
import { guardHelper } from '../../core/kinds/signature.js';
import type { HtmlTag } from '../template.js';
import { type ChoiceTags, choiceTags } from './choice-tags.js';
import { type ElementTags, elementTags } from './element-tags.js';
import { type InputTags, inputTags } from './input-tags.js';
import { HTML_SIGNATURES } from './signatures.js';

/** Functions that build one element each. A string is text and `Html` is markup, and attributes are as for `$attrs`. */
export interface TagHelpers extends ElementTags, InputTags, ChoiceTags {}

/** Gives an `html` tag the helpers. They are written with that tag, so they escape by its options. */
export function withTagHelpers(tag: HtmlTag, warn = warnProcess): HtmlTag & TagHelpers {
  const inputs = inputTags(tag);
  return guardHelper(Object.assign(tag, elementTags(tag), inputs, choiceTags(tag, inputs)), HTML_SIGNATURES, warn);
}
