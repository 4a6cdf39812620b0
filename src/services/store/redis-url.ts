/** Whether a text names a Redis server, and a database's number at most. */
export function isRedisUrl(text: string): boolean {
  if (!/^rediss?:\/\/./.test(text) || !URL.canParse(text)) return false;
  const { pathname, search, hash } = new URL(text);
  // An "@" down there means that a "?" or "#" in the password has ended the host early.
  return /^\/?\d*$/.test(pathname) && !(search + hash).includes('@');
}

/** The client throws on a "%" that starts no escape, which in a name or a password can only mean itself. */
export function escapeBarePercents(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+|%/gi, (run) => {
    try {
      decodeURIComponent(run);
      return run;
    } catch {
      return run.replaceAll('%', '%25');
    }
  });
}
