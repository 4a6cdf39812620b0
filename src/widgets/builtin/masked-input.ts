import { toText } from '../../html/escape-text.js';
import type { AssetBundle } from '../../view/assets/types.js';
import type { WidgetResult } from '../widget.js';
import { refuse } from './check-props.js';
import { ElementWidget } from './element-widget.js';

const SLOTS = new Map([
  ['9', '[0-9]'],
  ['a', '\\p{L}'],
  ['*', '[\\p{L}0-9]'],
]);

/** A text input that takes a fixed shape. Without JavaScript, the browser checks that shape on submitting. */
export class MaskedInput extends ElementWidget {
  static override assets: AssetBundle = { js: ['masked-input.js'], depends: ['mullion'] };

  /** The input's name. */
  name: string | undefined = undefined;
  /** What it holds at first. */
  value: unknown = undefined;
  /** `9` is a digit, `a` a letter and `*` either. Any other character, or one after a backslash, stands for itself. */
  mask = '';

  override run(): WidgetResult | Promise<WidgetResult> {
    const tokens = typeof this.mask === 'string' ? (this.mask.match(/\\?./gsu) ?? []) : [];
    const slots = tokens.filter((token) => SLOTS.has(token));
    if (slots.length === 0)
      throw refuse('mask', 'a shape such as "99/99/9999", with a 9, an a or a * in it', this.mask);
    const literal = (token: string): string => token.replace(/^\\(?=.)/s, '');
    return this.render('masked-input', {
      value: this.value == null ? undefined : toText(this.value),
      pattern: tokens.map((token) => SLOTS.get(token) ?? literal(token).replace(/[$()*+.?[\\\]^{|}]/, '\\$&')).join(''),
      placeholder: tokens.map((token) => (SLOTS.has(token) ? '_' : literal(token))).join(''),
      inputmode: slots.every((token) => token === '9') ? 'numeric' : undefined,
    });
  }
}
