import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Options } from 'prettier';
import { MullionError } from '../../core/errors.js';
import { normalizeText } from '../../core/text-file.js';
import { formatText } from './format-text.js';
import { loadPrettier } from './load-prettier.js';
import { Sites } from './site/sites.js';
import { readStyle, type Style } from './style.js';

const LINE_ENDS = { lf: '\n', crlf: '\r\n', cr: '\r' };

export interface FormatOptions {
  /** Prettier's options, such as an editor's `tabWidth`, for a site that has no configuration for it. */
  defaults?: Options;
  /** Share one among the files of a run. Without it, the site and Prettier's configuration are read anew. */
  sites?: Sites;
}

/**
 * Formats the text of a template as `mullion format` would, were it saved as `file`. It keeps a byte-order mark, and
 * returns the text as it is if `.prettierignore` names the file. If the text does not parse, it throws the compiler's
 * error, whose `at` is an offset in the text after `normalizeText`.
 */
export async function formatTemplate(text: string, file: string, options: FormatOptions = {}): Promise<string> {
  const absolute = path.resolve(file);
  if (await isIgnored(absolute)) return text;
  const prettier = await loadPrettier(absolute);
  if (options.sites === undefined) await prettier.clearConfigCache();
  const style = await readStyle(prettier, absolute, options.defaults);
  const site = await (options.sites ?? new Sites()).of(absolute);
  const formatted = await formatText(normalizeText(text), { file: absolute, site, prettier, style });
  return (text.startsWith('\uFEFF') ? '\uFEFF' : '') + formatted.replaceAll('\n', lineEndOf(text, style));
}

/** For a view that Mullion writes, where a long name may call for other lines. A site need not have Prettier. */
export function formatIfPossible(text: string, file: string): Promise<string> {
  return formatTemplate(text, file).catch((error: unknown) => {
    if (error instanceof MullionError) return text;
    throw error;
  });
}

/** Whether a `.prettierignore` names a file, in its own folder or one above it in the same repository. */
export async function isIgnored(file: string): Promise<boolean> {
  const folders = [path.dirname(file)];
  for (let last = folders[0]!; last !== path.dirname(last) && !existsSync(path.join(last, '.git'));)
    folders.push((last = path.dirname(last)));
  const ignorePath = folders.map((folder) => path.join(folder, '.prettierignore')).filter((each) => existsSync(each));
  if (ignorePath.length === 0) return false;
  const prettier = await loadPrettier(file);
  return (await prettier.getFileInfo(file, { ignorePath, resolveConfig: false, withNodeModules: true })).ignored;
}

/** For `auto`, it guesses as Prettier does. */
function lineEndOf(text: string, { endOfLine }: Style): string {
  return endOfLine === 'auto' ? (/\r\n?/.exec(text)?.[0] ?? '\n') : LINE_ENDS[endOfLine];
}
