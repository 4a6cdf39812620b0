import path from 'node:path';
import type { Options } from 'prettier';
import { formatTemplate } from '../../../src/tooling/format/format-template.js';
import { makeSite } from '../../support/site.js';

/** Formats a text as a view of a site that has these files. */
export function format(
  text: string,
  files: Record<string, string> = {},
  name = 'views/page.eta',
  defaults: Options = {},
) {
  return formatTemplate(text, path.join(makeSite(files), name), { defaults: { singleQuote: true, ...defaults } });
}

/** A template literal without the indentation that it has in a test. */
export function lines(strings: TemplateStringsArray) {
  const [, ...all] = strings.raw[0].replace(/\\([`$])/g, '$1').split('\n');
  const margin = all[0].search(/\S/);
  return all.map((line) => line.slice(margin)).join('\n');
}

export const flat = (text: string) => text.replace(/^[ \t]+/gm, '');
