import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { errors, type MullionError } from './errors.js';
import { decodeText } from './text-file.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;

/** Why Node would misread a module's bytes, if it would. It reads UTF-8 alone, and garbles the rest without a word. */
export function codeEncodingError(bytes: Buffer, file: string): MullionError | undefined {
  if (/^(?:fffe|feff|00|..00)/.test(bytes.toString('hex', 0, 2))) {
    return errors.MULLION_BAD_ENCODING(file, 1, 'it seems to be in UTF-16, which Node does not read as code');
  }
  try {
    if (!isUtf8(bytes)) decodeText(bytes, file);
    return undefined;
  } catch (error) {
    return error as MullionError;
  }
}

/** The bytes of a module and of those that it imports by a relative path, to any depth. It adds each to `seen`. */
export function* readWithImports(entry: string, seen = new Set<string>()): Generator<[file: string, bytes: Buffer]> {
  const files = [entry];
  for (const file of files) {
    if (seen.has(file)) continue;
    seen.add(file);
    const bytes = unlessUnreadable(() => readFileSync(file));
    if (bytes === undefined) continue;
    yield [file, bytes];
    for (const [, specifier] of bytes.toString().matchAll(RELATIVE_IMPORT)) {
      const target = path.resolve(path.dirname(file), specifier!);
      const found = [target, target.replace(/js$/, 'ts'), `${target}.ts`, `${target}.js`].find(
        (name) => /\.[cm]?[jt]sx?$/.test(name) && (seen.has(name) || isFile(name)),
      );
      if (found !== undefined) files.push(found);
    }
  }
}

function isFile(file: string): boolean {
  return unlessUnreadable(() => statSync(file, { throwIfNoEntry: false }))?.isFile() ?? false;
}

/** For a look at a file that only gives advice. Whatever needs the file reports why it cannot be read. */
export function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
