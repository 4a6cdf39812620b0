import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** A template is over one of the [limits](limits.md) on its size. Split it into views, or serve its bulk as a file. */
  MULLION_TEMPLATE_TOO_LARGE: (size: string, limit: number) =>
    `This template has ${size}, and the limit is ${limit}. Split it into views, or serve its bulk as a file.`,
  /** Markup that still waits for a promise was turned into a string. Print it, or await it first. */
  MULLION_UNFINISHED_MARKUP: () =>
    'This markup is still waiting for a promise, so it cannot become a string yet. ' +
    'Print it with <%= %>, or use "await captureAsync(...)" or "await includeAsync(...)".',
  /** An output stands where no escaping can make a value safe, such as a script's comment. The message shows a rewrite. */
  MULLION_UNSAFE_PLACE: (place: string, advice: string) => `A value cannot be printed safely in ${place}. ${advice}`,
  /** The paths through a template's branches or loops leave the markup in different states. Make each arm close what it opens. */
  MULLION_AMBIGUOUS_CONTEXT: (first: string, second: string) =>
    `Depending on the branches and loops before it, this is either in ${first} or in ${second}. ` +
    'Make each branch and loop close the quotes, tags and comments that it opens.',
  /** A view, a body or an `html` template ends inside a tag, a comment, a script or the like. Close it. */
  MULLION_UNCLOSED_MARKUP: (place: string) =>
    `The markup ends in ${place}, but must end in text. Close what is opened here, in every branch. ` +
    'For a less-than sign, write &lt;.',
  /** A value printed as a tag's name holds other characters than letters, digits and hyphens, or names an element such as `script`. */
  MULLION_BAD_TAG_NAME: (name: string) =>
    `${name} cannot be printed as a tag's name. A name is a letter and then letters, digits and hyphens, and ` +
    'elements such as script and style must be written out in the template. For a less-than sign, write &lt;.',
  /** A value printed inside a tag is neither the result of `$attrs` nor one harmless name. Use `$attrs`. */
  MULLION_BAD_ATTRIBUTE: (value: string) =>
    `${value} cannot be printed among a tag's attributes. Print one harmless name such as "selected", ` +
    'or use $attrs({ name: value }).',
  /** The stored result of `$attrs` is printed as part of a name. Put a space after the output. */
  MULLION_JOINED_ATTRIBUTES: () => 'These attributes are printed as part of a name. Put a space after the output.',
  /** A string that looks like code is printed in a script, where it gets quotes. It is a warning when the view is used. */
  MULLION_QUOTED_CODE: (what: string, rawTag: string) =>
    `${what} is printed here as a string, with quotes. Print the value itself, such as true or a list, or use ` +
    `${rawTag} %> for code of your own. If a string is meant, put quotes round the tag.`,
  /** A list is printed alone between a script's square brackets, which makes a list inside a list. It is a warning. */
  MULLION_NESTED_LIST: () =>
    'A list brings its own brackets, so this one ends up inside another. Remove the brackets round the tag. ' +
    'If a list of one list is meant, move them into the tag.',
  /** A value that continues a name in a script, as in `form.<%= field %>`, is no name. It is a warning. */
  MULLION_NOT_A_NAME: () =>
    'This value continues a name, but holds more than letters, digits and underscores, so the script will not run. ' +
    'Use square brackets, one pair for each step of a path: form[<%= field %>].',
  /** A value in a URL looks like a finished part of one, but is encoded as data. It is a warning. */
  MULLION_READY_URL_PART: (problem: string) =>
    `A value that ${problem} was percent-encoded here, as one piece of data. Pass the plain value, or pass ` +
    'parameters as URLSearchParams after a "?" in the template. If a visitor typed it, nothing is wrong.',
  /** A boolean attribute such as `checked` is printed with an empty value, which turns it on. It is a warning. */
  MULLION_ALWAYS_ON: (name: string) =>
    `An empty value still turns "${name}" on. Give it true or false from one tag: ${name}="<%= isOn %>".`,
  /** `$attrs` was given something other than objects. */
  MULLION_BAD_ATTRS_ARGUMENT: (type: string) =>
    `$attrs takes objects, such as { class: 'wide', required: true }, but was given a value of type ${type}.`,
  /** A route or `@web/…` was given as a URL where no server renders the page, as under `createViews`. Write the URL itself. */
  MULLION_URL_NEEDS_SERVER: (what: string) =>
    `${what} needs a server to become a URL, and this page has none. Write the URL itself, ` +
    "or for paths define the alias, as in aliases: { '@web': 'https://example.com' }.",
  /** Markup with a route or `@web/…` as a URL became a string before a view printed it or an action returned it. */
  MULLION_URL_NEEDS_PAGE: (what: string) =>
    `${what} becomes a URL when a view prints its markup or an action returns it, but this markup was read as a ` +
    'string first. Make the URL yourself, with $url.to(...) in a view or this.url.to(...) in a controller.',
  /** `html` was called as a function. Use it as a template's tag, or use `raw` for markup that you trust. */
  MULLION_NOT_A_TEMPLATE: () =>
    'html is a tag for template literals: write html`<p>${text}</p>`, without parentheses. ' +
    'To trust a string as markup, use raw(string).',
});
