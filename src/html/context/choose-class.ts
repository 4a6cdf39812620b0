import { isPlainObject } from '../../core/plain-data.js';
import { attributeText, escapeAttribute } from '../escapers/markup.js';
import { flattened, tokensOf } from '../merge-attributes.js';
import type { Escaper } from '../output.js';
import { has, hasOwnText, isOnly } from './forms.js';
import type { OutputSite } from './output-site.js';

/** In a `class`, `false` adds no class. It still spells out the rest of a name, as in `is-<%= open %>`. */
export function chooseClassEscaper({ forms, before, after }: OutputSite): Escaper {
  const isInName =
    before().some((text) => /[^\s"'=\0]$/.test(text)) || after().some((text) => /^[^\s"'>\0]/.test(text));
  if (!isInName && forms().some((form) => has(form, 'falsyText'))) return escapeJoined;
  const isGuarded = forms().some((form) => isOnly(form, 'falsy'));
  if (isGuarded && (!isInName || forms().some(hasOwnText))) return escapeGuarded;
  return isInName ? escapeAttribute : escapeClasses;
}

function escapeClasses(value: unknown): string {
  if (value === false) return '';
  if (typeof value !== 'object') return escapeAttribute(value);
  const items = flattened([], value);
  const listsClasses = items.every((item) => Object(item) !== item || isSwitches(item));
  return escapeAttribute(listsClasses ? tokensOf(items, attributeText).join(' ') : value);
}

/** As in `{ active: isActive }`. */
function isSwitches(value: unknown): boolean {
  return isPlainObject(value) && !Object.hasOwn(value, 'toString');
}

escapeClasses.treatsAsText = 'every string' as const;

/** For `'item ' + (on && 'active')`, where `false` has become a word before it is printed. */
function escapeJoined(value: unknown): string {
  if (typeof value !== 'string') return escapeGuarded(value);
  return escapeAttribute(value.replace(/(?<!\S)(?:false|null|undefined|0)(?!\S)/g, ''));
}

/** For `count && 'full'`, whose 0 is no class either. */
function escapeGuarded(value: unknown): string {
  return value ? escapeClasses(value) : '';
}
