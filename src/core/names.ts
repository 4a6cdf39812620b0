/** `MaskedInput` gives `masked-input`. Every capital starts a word, so that no two names share an id. */
export function kebabCase(name: string): string {
  return name.replace(/(?<=.)(?=[A-Z])/g, '-').toLowerCase();
}

/** `page-size` gives `pageSize`. */
export function camelCase(name: string): string {
  return name.replace(/(?<=[^-])-([a-z\d])/g, (_, letter: string) => letter.toUpperCase());
}

/** What two names share if they differ only in letter case, in how an accent is stored, or in spaces at their ends. */
export function looseName(name: string): string {
  return name.normalize().toLowerCase().trim();
}

/** The name among `known` that is `name`, or else reads the same: macOS may store "é" as "e" and a separate accent. */
export function findSpelling(name: string, known: ReadonlyMap<string, unknown>): string | undefined {
  if (typeof name !== 'string') return undefined;
  return known.has(name) ? name : [name.normalize('NFC'), name.normalize('NFD')].find((form) => known.has(form));
}
