import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { walkFiles } from '../../src/core/folders.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A call to `t`, a validator's message, or the wording of a system view. */
const MESSAGE =
  /(?<=\bt\('mullion', ')[^']+|(?<=')\{attribute\} [^']+|(?<=^ +(?:heading|advice): (?:.*[?:] )?')[^']+/gm;

test('messages/en/mullion.json lists every message of the category (vitest -u writes it)', async () => {
  const sources = ['src', 'views'].flatMap((folder) =>
    [...walkFiles(path.join(ROOT, folder))].map((file) => readFileSync(path.join(ROOT, folder, file), 'utf8')),
  );
  const keys = sources.flatMap((source) => source.match(MESSAGE) ?? []).sort();
  const json = JSON.stringify(Object.fromEntries(keys.map((key) => [key, key])), null, 2);
  await expect(`${json}\n`).toMatchFileSnapshot(path.join(ROOT, 'messages/en/mullion.json'));
});
