import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { causedBy, MullionError } from '../../core/errors.js';
import { decodeText } from '../../core/text-file.js';
import { Source } from '../../view/compiler/source.js';
import { replaceFile } from '../overrides/replace-file.js';
import { errors } from './errors.js';
import { formatTemplate } from './format-template.js';
import { checkSize } from './parsed-template.js';
import type { Sites } from './site/sites.js';

/** What is wrong with one file, as it is printed. */
export interface Failure {
  problem: string;
}

/** These are wrong for every file, so they end the run. */
const OF_THE_RUN = ['MULLION_NEEDS_PRETTIER', 'MULLION_BAD_PRETTIER_CONFIG', 'MULLION_LOAD_FAILED'];

/** Formats a file, in its own encoding. With `onlyCheck`, it tells whether that would change the file. */
export async function formatFile(
  file: string,
  shownAs: string,
  { sites, onlyCheck }: { sites: Sites; onlyCheck: boolean },
): Promise<'changed' | 'same' | Failure> {
  let text = '';
  try {
    checkSize(statSync(file).size);
    const bytes = readFileSync(file);
    text = decodeText(bytes, shownAs);
    const { decode, encode } = codecOf(bytes);
    const formatted = encode(await formatTemplate(decode(bytes), file, { sites }));
    if (formatted.equals(bytes)) return 'same';
    // Line endings and UTF-16 may take it past the limit.
    checkSize(formatted.length);
    if (!onlyCheck) save(file, formatted, bytes);
    return 'changed';
  } catch (thrown) {
    const isOfSystem = thrown instanceof Error && 'syscall' in thrown;
    const error = isOfSystem ? causedBy(errors.MULLION_FILE_NOT_FORMATTED(`of ${thrown.message}`), thrown) : thrown;
    if (!(error instanceof MullionError) || OF_THE_RUN.includes(error.code)) throw error;
    return { problem: describe(error, new Source(file, shownAs, text)) };
  }
}

function save(file: string, formatted: Buffer, original: Buffer): void {
  // A rename would replace even a file that is read-only.
  accessSync(file, constants.W_OK);
  replaceFile(file, formatted, () => {
    if (!readFileSync(file).equals(original))
      throw errors.MULLION_FILE_NOT_FORMATTED('it changed while it was being formatted');
  });
}

/** Unlike `decodeText`, these keep the byte-order mark and the line endings. */
function codecOf(bytes: Buffer): { decode: (bytes: Buffer) => string; encode: (text: string) => Buffer } {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' || mark === 'feff' ? 'utf16le' : 'utf8';
  const ordered = (some: Buffer): Buffer => (mark === 'feff' ? Buffer.from(some).swap16() : some);
  return { decode: (some) => ordered(some).toString(encoding), encode: (text) => ordered(Buffer.from(text, encoding)) };
}

function describe(error: MullionError, source: Source): string {
  if (!('at' in error)) return `${source.shownAs}  error ${error.code}\n${error.message}`;
  const at = Number(error.at);
  return `${source.describe(at)}  error ${error.code}\n${error.message}\n\n${source.excerpt(at)}`;
}
