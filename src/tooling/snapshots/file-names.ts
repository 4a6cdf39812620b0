import { createHash } from 'node:crypto';
import type { Case } from './cases.js';

const LONGEST_PART = 50;
/** Windows has no files of these names, whatever follows a dot. */
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/;

/**
 * The path of each case's snapshot, such as `night/card/plain.wide.de.snap`. It is in lower-case ASCII, so that every
 * file system keeps it as it is. Where that loses a name's letters, or two names would become one, a digest is added.
 */
export function snapshotNames(cases: Case[]): Map<Case, string> {
  const counts = new Map<string, number>();
  const stems = cases.map(stemOf);
  for (const stem of stems) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  return new Map(
    cases.map((each, index) => {
      const stem = stems[index]!;
      const names = [each.theme, each.subject, each.example?.title, each.example?.skin, each.language];
      return [each, `${stem}${counts.get(stem)! > 1 ? `.${shortDigest(JSON.stringify(names))}` : ''}.snap`];
    }),
  );
}

function stemOf({ theme = 'no-theme', subject, example, language }: Case): string {
  const name = example === undefined ? [] : [example.title, example.skin].filter((part, index) => part || index === 0);
  const folders = [theme, ...subject.split(/[:/]/)];
  const file = [...(example === undefined ? [folders.pop()!] : name), language];
  return [...folders.map(slug), file.map(slug).join('.')].join('/');
}

function slug(name: string): string {
  const composed = name.normalize();
  const words = composed.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const plain = words.join('-');
  const isWhole =
    plain !== '' && plain.length <= LONGEST_PART && !DEVICE.test(plain) && !/(?![a-z])\p{L}/iu.test(composed);
  return isWhole ? plain : [plain.slice(0, LONGEST_PART), shortDigest(composed)].filter(Boolean).join('-');
}

function shortDigest(text: string): string {
  return createHash('sha256').update(text.normalize()).digest('hex').slice(0, 8);
}
