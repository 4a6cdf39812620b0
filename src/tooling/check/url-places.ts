import { EscapingRules, urlFormOf } from '../../html/rules.js';

/** Which argument of a call takes a URL, by the callee without its `$`, `this.` or `this.context.`. */
export const URL_ARGUMENTS = new Map([
  ['url', 0],
  ['url.to', 0],
  ['url.remember', 0],
  ['redirect', 0],
  ['response.redirect', 0],
  ['page.resolveUrl', 0],
  ['page.registerCssFile', 0],
  ['page.registerJsFile', 0],
  ['html.a', 1],
  ['html.img', 0],
]);

const rules = new EscapingRules({});

/** Whether the text before a value in an `html` template opens an attribute that holds a URL. */
export function endsAtUrl(text: string): boolean {
  const name = /\s([\w:-]+)=["']?$/.exec(text.slice(-80))?.[1];
  return name !== undefined && urlFormOf(rules.typeOf('', name.toLowerCase())) !== undefined;
}
