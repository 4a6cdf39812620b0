import type { EscapingOptions } from './context/flow.js';
import { type Attrs, createAttrs } from './attributes.js';
import { type Html, raw } from './html.js';
import { Output } from './output.js';

export interface HtmlTag {
  (strings: TemplateStringsArray, ...values: unknown[]): Html;
  raw: typeof raw;
  attrs: Attrs;
}

export function createHtmlTag(options: EscapingOptions, warn: (message: string) => void): HtmlTag {
  void warn;
  const tag = (strings: TemplateStringsArray, ...values: unknown[]): Html => {
    const output = new Output();
    values.forEach((value, index) => output.put(strings[index] ?? '', value));
    output.write(strings.at(-1) ?? '');
    return output.close();
  };
  return Object.assign(tag, { raw, attrs: createAttrs(options) });
}

export const html: HtmlTag = createHtmlTag({}, (message) => process.emitWarning(message));
