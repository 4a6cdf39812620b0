import { readFileSync } from 'node:fs';
import { STATUS_CODES } from 'node:http';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { walkFiles } from '../../src/core/folders.js';
import { REFUSALS } from '../../src/i18n/refusals.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A call to `t`, a validator's message, or the wording of a system view. */
const MESSAGE =
  /(?<=\bt\(\s*'mullion',\s+')[^']+|(?<=')\{attribute\} [^']+|(?<=^ +(?:heading|advice): (?:.*[?:] )?')[^']+/gm;

/** The reason phrases of the statuses that a site is likely to answer with. */
const REASONS = [400, 401, 403, 404, 405, 406, 408, 409, 410, 412, 413, 415, 416, 422, 429, 500, 501, 502, 503, 504];

/** The HTTP exceptions of Mullion's own that a visitor with a browser can meet, as far as their words are fixed. */
const REFUSAL =
  /(?<=')(?:You (?:have to log in|are not allowed)|The (?:request has no CSRF|request holds|CSRF token|address is malformed|form is malformed)|This address answers only AJAX)[^']+/g;

test('messages/en/mullion.json lists every message of the category (vitest -u writes it)', async () => {
  const sources = ['src', 'views'].flatMap((folder) =>
    [...walkFiles(path.join(ROOT, folder))].map((file) => readFileSync(path.join(ROOT, folder, file), 'utf8')),
  );
  const written = sources.flatMap((source) => [MESSAGE, REFUSAL].flatMap((pattern) => source.match(pattern) ?? []));
  const keys = [...written, ...REASONS.map((status) => STATUS_CODES[status]!), ...REFUSALS].sort();
  const json = JSON.stringify(Object.fromEntries(keys.map((key) => [key, key])), null, 2);
  await expect(`${json}\n`).toMatchFileSnapshot(path.join(ROOT, 'messages/en/mullion.json'));
});
