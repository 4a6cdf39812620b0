/** Files that Eta renders when a name has their ending. Code and data are not among them, since a name may come from a visitor. */
const NAMED_IN_FULL = /\.(?:x?html?|xml|svg|txt|md|tm?pl|template)$/;

/** The files that a view may be, best first, given the name of its `.eta` file. `viewExt` is the option. */
export function spellingsOf(file: string, viewExt: string | undefined): string[] {
  const name = file.slice(0, -'.eta'.length);
  if (isOtherTemplate(name, viewExt)) return [file, name];
  return viewExt === undefined || viewExt === 'eta' ? [file] : [file, `${name}.${viewExt}`];
}

/** Whether a file that does not end in `.eta` can be rendered. */
export function isOtherTemplate(file: string, viewExt: string | undefined): boolean {
  return NAMED_IN_FULL.test(file) || (viewExt !== undefined && file.endsWith(`.${viewExt}`));
}
