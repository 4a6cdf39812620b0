/** Files that Eta renders when a name has their ending. Code and data are not among them, since a name may come from a visitor. */
const NAMED_IN_FULL = /\.(?:x?html?|xml|svg|txt|md|tm?pl|template)$/;

/** A `.ejs` view may include these too, as in `<style><%- include('site.css') %></style>`. */
const INCLUDED_BY_EJS = /\.(?:css|m?js|json)$/;

/** Whether a file is a view by its ending alone. */
export function isTemplate(file: string): boolean {
  return file.endsWith('.eta') || file.endsWith('.ejs');
}

/** A view's name or file without `.eta` or `.ejs`. */
export function withoutEnding(file: string): string {
  return isTemplate(file) ? file.slice(0, -'.eta'.length) : file;
}

/** A site whose `viewExt` is `ejs` has Eta's syntax in those files. */
export function isEjsFile(file: string, viewExt: string | undefined): boolean {
  return file.endsWith('.ejs') && viewExt !== 'ejs';
}

/** Whether a name ends as that of a file which is no view, and which a `.ejs` view may include. */
export function isCodeFile(name: string): boolean {
  return INCLUDED_BY_EJS.test(name);
}

/** The files that a view may be, best first, given the name of its `.eta` file. `viewExt` is the option. */
export function spellingsOf(file: string, viewExt: string | undefined): string[] {
  const name = file.slice(0, -'.eta'.length);
  if (isOtherTemplate(name, viewExt)) return [file, name, `${name}.ejs`];
  if (name.endsWith('.ejs')) return [file, name, `${withoutEnding(name)}.eta`];
  return [...new Set([file, `${name}.${viewExt ?? 'eta'}`, `${name}.ejs`])];
}

/** Whether a file that does not end in `.eta` can be rendered. */
export function isOtherTemplate(file: string, viewExt: string | undefined): boolean {
  return NAMED_IN_FULL.test(file) || (viewExt !== undefined && file.endsWith(`.${viewExt}`));
}
