import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A tag, or a string or comment inside one, is never closed. */
  MULLION_UNCLOSED: (what: string, closer: string) => `This ${what} is never closed. Add the missing ${closer}.`,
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
