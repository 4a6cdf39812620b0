const SLASH = 0x2f;

// Loops, because `/\/+$/` takes quadratic time on a long run of slashes.
export function trimEndSlashes(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === SLASH) end--;
  return text.slice(0, end);
}

export function trimSlashes(text: string): string {
  let start = 0;
  while (start < text.length && text.charCodeAt(start) === SLASH) start++;
  return trimEndSlashes(text.slice(start));
}

export function joinPaths(first: string, second: string): string {
  return first === '' || second === '' ? first + second : `${first}/${second}`;
}
