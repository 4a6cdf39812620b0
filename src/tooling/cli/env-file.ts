import { readFileSync } from 'node:fs';
import path from 'node:path';
import { errors as coreErrors, MullionError } from '../../core/errors.js';
import { listFolder } from '../../core/folders.js';
import type { Survey } from '../../core/survey/survey.js';
import { decodeText } from '../../core/text-file.js';
import { errors } from './errors.js';

const NAME = '.env';
/** A name, and then a value in quotes, which may span lines, or the rest of the line. */
const ASSIGNMENT =
  /(?:export[^\S\n]+)?([A-Za-z_][\w.-]*)[^\S\n]*=(?:[^\S\n]*("(?:\\[^]|[^"\\])*"|'[^']*'|`[^`]*`)[^\S\n]*(?:#[^\n]*)?(?![^\n])|([^\n]*))/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', '"': '"', '\\': '\\' };

interface EnvFile {
  values: Map<string, string>;
  problems: { error: MullionError; line?: number }[];
}

/** The environment as a site in this folder would have it: its `.env`, under the real one. */
export function environmentOf(root: string): Record<string, string | undefined> {
  return { ...Object.fromEntries(readEnvFile(root).values), ...process.env };
}

/** Adds a site's `.env` to this process's environment. A variable that is set already keeps its value. */
export function loadEnvFile(root: string): void {
  for (const [name, value] of readEnvFile(root).values)
    if (!Object.hasOwn(process.env, name)) process.env[name] = value;
}

export function surveyEnvFile(survey: Survey, root: string): void {
  for (const { error, line } of readEnvFile(root).problems) survey.report(path.join(root, NAME), error, line);
  const listing = survey.list(root);
  for (const [name, kind] of listing.has(NAME) ? [] : listing) {
    if (kind === 'file' && /^\.env(?:\.txt)?\s*$/i.test(name))
      survey.report(path.join(root, name), coreErrors.MULLION_MISNAMED_FILE(name, 'only that one name is read', NAME));
  }
}

function readEnvFile(root: string): EnvFile {
  const values = new Map<string, string>();
  try {
    // Python's tools call a folder by this name.
    if (listFolder(root).get(NAME) !== 'file') return { values, problems: [] };
    return parseEnv(decodeText(readFileSync(path.join(root, NAME)), NAME));
  } catch (error) {
    const problem =
      error instanceof MullionError
        ? error
        : errors.MULLION_BAD_ENV_FILE(`cannot be read: ${(error as Error).message}`);
    return { values, problems: [{ error: problem }] };
  }
}

/** Node's own parser runs a faulty line into the next, without a word. No message here quotes a value, which may be secret. */
function parseEnv(text: string): EnvFile {
  const file: EnvFile = { values: new Map(), problems: [] };
  const lines = new Map<string, number>();
  for (let at = 0, line = 1; at < text.length; line++, at++) {
    const skip = (reason: string): unknown =>
      file.problems.push({
        line,
        error: errors.MULLION_BAD_ENV_FILE(`has an entry at line ${line} that is ignored: ${reason}`),
      });
    const end = text.indexOf('\n', at);
    const row = text.slice(at, end === -1 ? undefined : end);
    const content = row.trimStart();
    ASSIGNMENT.lastIndex = at + row.length - content.length;
    const [whole = content, name, quoted, bare = ''] = ASSIGNMENT.exec(text) ?? [];
    if (name === undefined) {
      if (content !== '' && !content.startsWith('#')) skip('write it as NAME=value, or start it with # as a comment.');
    } else if (/^\s*["'`]/.test(bare)) skip(`the value of ${name} must end with the quote that it starts with.`);
    else if (/^\s*[“”„‘’]/.test(bare)) skip(`the value of ${name} needs straight quotes (").`);
    else {
      const earlier = lines.get(name);
      if (earlier !== undefined)
        file.problems.push({ line, error: coreErrors.MULLION_REPEATED_KEY(NAME, name, line, earlier) });
      lines.set(name, line);
      file.values.set(name, quoted === undefined ? bare.replace(/\s#.*/s, '').trim() : unquote(quoted));
    }
    at += row.length - content.length + whole.length;
    line += whole.split('\n').length - 1;
  }
  return file;
}

function unquote(quoted: string): string {
  const inside = quoted.slice(1, -1);
  return quoted.startsWith('"') ? inside.replace(/\\([nr"\\])/g, (_, letter: string) => ESCAPES[letter]!) : inside;
}
