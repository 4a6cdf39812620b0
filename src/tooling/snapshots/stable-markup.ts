import path from 'node:path';
import { normalizeText } from '../../core/text-file.js';
import { unifiedDiff } from '../overrides/line-diff.js';
import { errors } from './errors.js';

/** The characters of hexadecimal, UUIDs and both kinds of Base64, also as a URL has them. */
const TOKEN = /([\w+/%-]+)/;
/** An asset's URL has a hash, and after `~/` the folder that its package was installed in. */
const ASSET = /(?<=_assets\\?\/)[\da-f]{22}(\\?\/(?:~original\\?\/)?)(?:(~\\?\/)(?:[^\s"'<>()/?#]+\/)*)?/g;

/**
 * What two renders of one example have in common. A token that differs between them is a nonce, a CSRF token or a random
 * id. Those are numbered, so that a snapshot still shows which label belongs to which input.
 */
export function stableMarkup(first: string, second: string, folders: Record<string, string>): string {
  const [a, b] = [first, second].map((markup) => withoutMachine(markup, folders)) as [string, string];
  const [tokens, others] = [a.split(TOKEN), b.split(TOKEN)];
  const isToken = (index: number): boolean => index % 2 === 1;
  if (tokens.length !== others.length || tokens.some((text, index) => !isToken(index) && text !== others[index])) {
    throw errors.MULLION_UNSTABLE_EXAMPLE(unifiedDiff(['one render', a], ['the next', b]));
  }
  const numbers = new Map<string, number>();
  const numberOf = (token: string): number => numbers.get(token) ?? numbers.set(token, numbers.size + 1).size;
  return tokens.map((text, index) => (text === others[index] ? text : `[random-${numberOf(text)}]`)).join('');
}

function withoutMachine(markup: string, folders: Record<string, string>): string {
  let text = normalizeText(markup).replace(ASSET, '[hash]$1$2');
  for (const [name, folder] of Object.entries(folders).sort(([, a], [, b]) => b.length - a.length)) {
    const parts = path.resolve(folder).split(path.sep);
    // A folder such as /app cannot be told from a URL.
    if (parts.length > 2)
      for (const separator of ['/', '\\']) text = text.replaceAll(parts.join(separator), `[${name}]`);
  }
  // Versions of Node disagree about the space in "3:00 PM".
  return `${text.replace(/\u202f(?=[AP]M)/g, ' ').trimEnd()}\n`;
}
