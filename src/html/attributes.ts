import type { EscapingOptions } from './context/flow.js';
import { escapeText, toText } from './escape-text.js';
import { Html } from './html.js';

export type Attrs = (...sources: (Record<string, unknown> | null | undefined | false)[]) => Html;

export function createAttrs(options: EscapingOptions): Attrs {
  void options;
  return (...sources) => {
    let markup = '';
    for (const [name, value] of Object.entries(Object.assign({}, ...sources) as object)) {
      if (value != null && value !== false)
        markup += value === true ? ` ${name}` : ` ${name}="${escapeText(toText(value))}"`;
    }
    return new Html(markup);
  };
}
