/** What two names share if they differ only in letter case and in what stands between their words. */
export function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Whether Kysely takes it for one name, and not for a path or an alias. */
export function isPlainName(name: string): boolean {
  return !/\.| as |->|^\s|\s$|^\*$/.test(name);
}
