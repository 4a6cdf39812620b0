import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { walkFiles } from '../src/core/folders.js';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));
const ENTRY = /(?:\/\*\*((?:(?!\*\/)[^])*)\*\/\s*)?^ {2}(MULLION_\w+):/gm;

export const MARKER = '## Codes\n';

/** The part of `docs/errors.md` after `MARKER`, from the doc comments in each layer's `errors.ts`. */
export function errorList(): string {
  const codes = new Set<string | undefined>();
  const rows = [...walkFiles(SOURCE)]
    .filter((file) => path.basename(file) === 'errors.ts')
    .flatMap((file) => [...readFileSync(path.join(SOURCE, file), 'utf8').matchAll(ENTRY)])
    .map(([, comment, code]) => {
      if (comment === undefined) throw new Error(`${code} needs a doc comment.`);
      if (codes.has(code)) throw new Error(`${code} is declared twice.`);
      codes.add(code);
      return `- \`${code}\`: ${comment.replace(/\s*\n\s*\*?\s*/g, ' ').trim()}`;
    });
  return `\n${rows.sort().join('\n')}\n`;
}
