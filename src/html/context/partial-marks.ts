/** The longest end of `text` that is the start, but not the whole, of one of `marks`, which are in lower case. */
export function partialMark(text: string, ...marks: string[]): string {
  const end = text.slice(-12).toLowerCase();
  for (let from = 0; from < end.length; from++) {
    const part = end.slice(from);
    if (marks.some((mark) => mark.length > part.length && mark.startsWith(part))) return part;
  }
  return '';
}

/** The end of `text` if it may be the start of an entity. */
export function partialEntity(text: string): string {
  return /&#?[a-z\d]*$/i.exec(text.slice(-40))?.[0] ?? '';
}
