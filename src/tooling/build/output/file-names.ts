const LONGEST_PART = 255;
/** With the folder in front, this stays within what every system takes for a path. */
const LONGEST_NAME = 800;

const ON_WINDOWS = /[<>:"|?*]|[. ](?:\/|$)|(?:^|\/)(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(?:[./]|$)/i;

/**
 * The file in which a file server looks for a path, which is from the site's base URL and still encoded. A page is the
 * index of a folder, so that `/a` and `/a/b` can both exist.
 */
export function fileNameOf(urlPath: string, isPage: boolean): { name: string } | { problem: string } {
  let parts: string[];
  try {
    parts = urlPath.slice(1).split('/').map(decodeURIComponent);
  } catch {
    return { problem: 'its path is not valid UTF-8' };
  }
  if (parts.at(-1) === '') parts[parts.length - 1] = 'index.html';
  else if (isPage && !/\.html?$/i.test(parts.at(-1)!)) parts.push('index.html');

  const name = parts.join('/');
  // eslint-disable-next-line no-control-regex
  if (parts.some((part) => /^\.{0,2}$|[/\\\x00-\x1f]/.test(part)))
    return { problem: 'a part of its path is empty, or holds a slash, a backslash or a control character' };
  if (parts.some((part) => /^\.(?:git$|mullion-)/i.test(part)))
    return { problem: 'its name is kept for git or for the build itself' };
  if (Buffer.byteLength(name) > LONGEST_NAME || parts.some((part) => Buffer.byteLength(part) > LONGEST_PART))
    return { problem: 'its path is too long for a file' };
  if (process.platform === 'win32' && isRefusedByWindows(name))
    return { problem: 'Windows allows no file of that name' };
  return { name };
}

export function isRefusedByWindows(name: string): boolean {
  return ON_WINDOWS.test(name);
}

/** Names with the same result are one file on macOS and Windows. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/** `a/b/c` gives `a` and `a/b`. */
export function foldersOf(name: string): string[] {
  return Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index));
}
