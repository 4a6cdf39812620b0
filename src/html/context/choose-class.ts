import { escapeAttribute } from '../escapers/markup.js';
import type { Escaper } from '../output.js';
import { hasOwnText, isOnly } from './forms.js';
import type { OutputSite } from './output-site.js';

/** In a `class`, `false` adds no class. It still spells out the rest of a name, as in `is-<%= open %>`. */
export function chooseClassEscaper({ forms, before, after }: OutputSite): Escaper {
  const isInName =
    before().some((text) => /[^\s"'=\0]$/.test(text)) || after().some((text) => /^[^\s"'>\0]/.test(text));
  const isGuarded = forms().some((form) => isOnly(form, 'falsy'));
  if (isGuarded && (!isInName || forms().some(hasOwnText))) return escapeGuarded;
  return isInName ? escapeAttribute : escapeClasses;
}

function escapeClasses(value: unknown): string {
  if (value === false) return '';
  const isList = Array.isArray(value) && value.every((item) => Object(item) !== item);
  return escapeAttribute(isList ? value.filter(Boolean).join(' ') : value);
}

escapeClasses.treatsAsText = 'every string' as const;

/** For `count && 'full'`, whose 0 is no class either. */
function escapeGuarded(value: unknown): string {
  return value ? escapeClasses(value) : '';
}
