/** A `replace` whose second argument is a backslash and a quote, as in `.replace(/'/g, "\\'")`. */
const ESCAPES_QUOTE = /\.replace(?:All)?\([^,]{1,20},\s*(['"`])\\\\\\?['"`]\1\s*\)/;

/** Whether an output's code prepares its value for a script's string, which EJS leaves to the author. */
export function addsBackslashes(code: string): boolean {
  return ESCAPES_QUOTE.test(code);
}
