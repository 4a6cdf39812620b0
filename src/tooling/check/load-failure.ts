import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { unlessUnreadable } from '../../core/code-file.js';
import { MullionError } from '../../core/errors.js';
import { walkFiles } from '../../core/folders.js';
import { decodeText, normalizeText } from '../../core/text-file.js';
import { pathBelow } from '../../view/files/view-space.js';
import { Source } from '../../view/compiler/source.js';
import { TemplateError } from '../../view/rendering/template-error.js';
import { errors } from './errors.js';
import type { Findings } from './findings.js';

const FILE = /((?:[A-Z]:)?[^\s:()"']+\.(?:json|[cm]?[jt]s))(?::(\d+):(\d+))?/g;

/** A file's text, for pointing into. One that cannot be read is empty. */
export function readSource(file: string, basePath: string): Source {
  const text = unlessUnreadable(() => textOf(readFileSync(file), file)) ?? '';
  return new Source(file, pathBelow(basePath, file) ?? file, text);
}

function textOf(bytes: Buffer, file: string): string {
  return unlessUnreadable(() => decodeText(bytes, file)) ?? normalizeText(bytes.toString().replaceAll('\0', ''));
}

/** Where a word first stands as a whole, after the ones before it; or where the last that was found does. */
export function findWords({ text }: Source, words: string[]): number {
  return words.reduce((from, word) => {
    const pattern = new RegExp(`(?<![\\w/.-])${word.replace(/\W/g, '\\$&')}(?![\\w/.-])`, 'g');
    pattern.lastIndex = from;
    return pattern.exec(text)?.index ?? from;
  }, 0);
}

/** Reports what stopped a site from loading, as near to its cause as the error tells. */
export function reportLoadFailure(error: unknown, basePath: string, configFile: string, findings: Findings): void {
  const cause = error instanceof TemplateError ? error.cause : error;
  const { code, message } = cause instanceof MullionError ? cause : errors.MULLION_SITE_BROKEN(String(cause));
  const place =
    error instanceof TemplateError
      ? error
      : (placeIn(error, basePath, findings) ?? { file: classFile(message, basePath) ?? configFile });
  const source = readSource(place.file, basePath);

  const lines = source.text.split('\n').slice(0, (place.line ?? 1) - 1);
  const quoted = /"([^"]+)"/.exec(message)?.[1] ?? '';
  const at =
    place.line === undefined
      ? findWords(source, code === 'MULLION_BAD_OPTION' ? quoted.split(/[.[\]]+/) : [quoted])
      : lines.reduce((sum, line) => sum + line.length + 1, Math.max(0, (place.column ?? 1) - 1));
  const short = stripVTControlCharacters(message).replaceAll(basePath + path.sep, '');
  findings.insist('error', { code, message: short.trim() }, source, Math.min(at, source.text.length));
}

interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** The first of the site's files that an error names with a line, or else the first that its message names. */
function placeIn(error: unknown, basePath: string, findings: Findings): Place | undefined {
  if (!(error instanceof Error)) return undefined;
  const { message, stack, cause } = error;
  const named = (text: string): Place[] =>
    Array.from(text.replaceAll(basePath + path.sep, '').matchAll(FILE), ([, file, line, column]) => ({
      file: path.resolve(basePath, file!.replace(/^\/\//, '')),
      ...(line && { line: Number(line), column: Number(column) }),
    })).filter(({ file }) => findings.owns(file) && pathBelow(basePath, file) !== undefined && existsSync(file));

  const exact = named(`${message}\n${cause instanceof Error ? cause.stack : ''}\n${stack}`).find(({ line }) => line);
  const [first] = named(message);
  const line = / at line (\d+)/.exec(message)?.[1];
  return exact ?? (first && line ? { ...first, line: Number(line) } : first);
}

/** The file of the class that a message starts with, as in `Card declares "page"`. */
function classFile(message: string, basePath: string): string | undefined {
  const [, name] = /^([A-Z]\w*)(?: declares|\.\w)/.exec(message) ?? [];
  const files = ['controllers', 'widgets', 'modules'].flatMap((folder) =>
    Array.from(walkFiles(path.join(basePath, folder)), (file) => path.join(basePath, folder, file)),
  );
  return files.find((file) => /\.(?:ts|m?js)$/.test(file) && path.parse(file).name === name);
}
