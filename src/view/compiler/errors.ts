import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A tag, or a string or comment inside one, is never closed. */
  MULLION_UNCLOSED: (what: string, closer: string) => `This ${what} is never closed. Add the missing ${closer}.`,
  /** A template's code is nested more deeply than the compiler can follow; see the [limits](limits.md). */
  MULLION_TEMPLATE_TOO_DEEP: () =>
    'This code is nested too deeply to compile: the limit is several hundred levels. Each "else if", and each step ' +
    'of a chain such as a + b + c, is a level. Use a switch, a list or an object to look things up in, or split the template.',
  /** A code tag holds a value that it does not print. It is a warning when the view is used. */
  MULLION_DROPPED_VALUE: (isDashed: boolean) =>
    isDashed
      ? 'This prints nothing: here <%- only trims a line break, unlike in EJS. Write <%~ for markup that you trust, or <%= for text.'
      : 'This value is never printed. Write <%= value %> to print it, or remove it.',
  /** A `var` in a function reads its own name before it has a value. It is a warning when the view is used. */
  MULLION_HIDDEN_DATA: (name: string) =>
    `"var ${name}" hides every other "${name}" in this function, so it is undefined here. Give the variable another name.`,
  /** A template's function is used as a string. It is a warning, or an error if its markup is given to `registerJs` or `registerCss`. */
  MULLION_FUNCTION_AS_TEXT: () =>
    "A template's function cannot be used as a string. Call it, if it should print. For registerJs and registerCss, " +
    'pass the code as a string, or write a <script> or <style> in the template.',
  /** A template's code is not valid JavaScript. Templates run in strict mode. */
  MULLION_SYNTAX: (problem: string) => `${problem}.`,
  /** Markup or an output tag stands where JavaScript expects part of an expression. */
  MULLION_MISPLACED_MARKUP: () =>
    'Markup cannot stand in the middle of an expression. Finish the code before it, or wrap the markup in a ' +
    'function: () => { %>…<% }.',
  /** A template imports or exports. Pass what it needs as data, or through the `globals` option. */
  MULLION_TEMPLATE_IMPORT: () =>
    'A template cannot import or export. Pass what it needs as data, or add it to the "globals" option.',
  /** A name that starts with `$` is not one of the engine's, or a template assigns to one that is. */
  MULLION_RESERVED_NAME: (name: string, problem: string) =>
    `"${name}" ${problem}. Names that start with "$" are the engine's.`,
  /** An async function holds markup, and nothing waits for it. Use a `for` loop, or `await` each call. */
  MULLION_ASYNC_MARKUP: () =>
    'Nothing waits for this async function, so its markup would be lost or out of order. ' +
    'Use a for…of loop in place of the callback, or name the function and await each call.',
  /** A getter, a setter or a generator holds markup. Make it an ordinary function. */
  MULLION_HIDDEN_CALL: () =>
    'A getter, a setter or a generator runs where no call shows it, so it cannot hold markup. Use an ordinary function.',
  /** A function that holds markup is used in another context than the one it is written in. */
  MULLION_WRONG_CONTEXT: (written: string, used: string) =>
    `This function's markup is escaped for ${written}, where it is written, but it is used in ${used}. ` +
    'Write it where it is used, or print it with <%= capture(...) %>.',
  /** A function returns what a directive gives, and this call throws that away. It is a warning. */
  MULLION_RESULT_DROPPED: () =>
    'This function returns markup, which is lost here. Print the result of the call with <%= %>.',
  /** `beginWidget` or `endWidget` stands inside a tag, a script or the like. Move it into text. */
  MULLION_NOT_IN_TEXT: (directive: string, context: string) =>
    `${directive} must stand in text, but is in ${context}. Move it into a view, and include that here.`,
});

/** An error that knows its offset in the template's source. */
export function at<E extends Error>(error: E, offset: number): E & { at: number } {
  return Object.assign(error, { at: offset });
}
