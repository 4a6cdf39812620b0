import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** A template or widget threw. What it threw is the `cause`. */
  MULLION_RUNTIME: (problem: string) => problem,
  /** A view's name matches no file. The message lists the places that were tried. */
  MULLION_VIEW_NOT_FOUND: (kind: string, name: string, hint: string, tried: string[]) =>
    `There is no ${kind} "${name}".${hint}${tried.length > 0 ? `\nTried:\n  ${tried.join('\n  ')}` : ''}`,
  /** `include('@parent')` stands in a view that overrides nothing. */
  MULLION_NO_PARENT_VIEW: (view: string) =>
    `${view} overrides no other view, so it has no "@parent". Check that its path matches the original's.`,
  /** A template reads a name that was never passed. Pass it, or read it as optional with `it.x`, `x ?? y` or `x?.y`. */
  MULLION_UNKNOWN_NAME: (name: string, hint: string, dataName: string = 'it') =>
    `"${name}" was not passed to this view.${hint} If it is optional, write ${dataName}.${name} or ${name} ?? fallback.`,
  /** A directive was named without being called. */
  MULLION_DIRECTIVE_NOT_CALLED: (name: string) =>
    `"${name}" was not passed to this view, and the directive of that name works only where it is called: ${name}(...).`,
  /** `$content` was read outside a layout or a widget's view. */
  MULLION_NO_CONTENT: (name: string) =>
    `${name} exists only in a layout or a widget's view. Write ${name} ?? '' if it is optional.`,
  /** Something that needs a request, such as `$url`, was used under `createViews`. */
  MULLION_NEEDS_SERVER: (name: string) =>
    `"${name}" needs a server, and this page is rendered without one. Pass what the view needs as data.`,
  /** A directive or a `render` method was given an argument of the wrong type. */
  MULLION_BAD_ARGUMENT: (what: string, expected: string, got: string) => `${what} must be ${expected}, but is ${got}.`,
  /** A plain object or a function was printed, which shows as `[object Object]` or as its source. It is a warning. */
  MULLION_NOT_PRINTABLE: (isFunction: boolean) =>
    isFunction
      ? 'A function is printed, so the page shows its source. Call it.'
      : 'A value with no text of its own is printed, as "[object Object]" is. Print one of its fields, or use JSON.stringify.',
  /** Views, layouts and widgets are nested more than 200 deep, which usually means that one renders itself. */
  MULLION_TOO_DEEP: (name: string, limit: number) =>
    `"${name}" is nested more than ${limit} levels deep. If it renders itself, give it a condition that ends.`,
  /** `beginWidget` has no `endWidget` in the same view or body. */
  MULLION_WIDGET_LEFT_OPEN: (widget: string) => `${widget} is never ended. Add <% endWidget() %> after its body.`,
  /** A function that holds markup ran from a timer or a promise's callback, when no view was being written. */
  MULLION_LATE_MARKUP: () =>
    'This function ran after its view had moved on, so its markup has nowhere to go. ' +
    'Use await in the template in place of a callback.',
  /** A page was still waiting when `renderTimeout` ran out. The error points at the first part that was. */
  MULLION_RENDER_TIMEOUT: (milliseconds: number) =>
    `This was still not ready after ${milliseconds} ms. Make sure that its promise settles, or raise "renderTimeout".`,
  /** A handler of `beforeRender`, `afterRender`, `beforeWidget` or `afterWidget` returned a promise. */
  MULLION_ASYNC_HANDLER: (event: string) =>
    `A handler of ${event} returned a promise, but rendering cannot wait for it. ` +
    'Remove "async". To give a view data that takes time, give it the promise, or load the data in beforeAction.',
  /** A streamed page's title, a param or a block was set after the layout had used it. It is logged, and has no effect. */
  MULLION_TOO_LATE: (what: string) =>
    `The page is streamed, and ${what} has already been sent. Set it in the view's own code or in a widget's init().`,
  /** `renderFragment` names a fragment that the view did not reach. Fragments in widgets' views and layouts do not count. */
  MULLION_UNKNOWN_FRAGMENT: (name: string, view: string, hint: string) => `${view} has no fragment "${name}".${hint}`,
  /** A cached region or page reads the user or the session, which its key does not cover, or a flash message or the return URL. */
  MULLION_PERSONAL_IN_CACHE: (name: string) =>
    `The ${name} is read in cached markup, which other visitors would be served. Move that part into dynamic(widget)` +
    (name === 'user' || name === 'session' ? `, or keep a copy for each with { vary: ['${name}'] }.` : '.'),
  /** A nonce, a CSRF token or a `dynamic` widget was turned into a string in cached markup. Print it as it is. */
  MULLION_HOLE_IN_CACHE: (what: string) =>
    `${what} differs on every request, so in cached markup it cannot become part of a string. Print it with <%= %>.`,
  /** A theme has no folder under `themes/`. */
  MULLION_UNKNOWN_THEME: (name: string, hint: string) =>
    `There is no theme "${name}".${hint || ` Create themes/${name}/.`}`,
  /** Themes extend each other in a circle. */
  MULLION_THEME_CYCLE: (names: string[]) =>
    `The theme "${names[0]}" extends itself: ${names.join(' → ')}. Remove "extends" from one of them.`,
  /** A `theme.json` has a misspelt key, or a value of the wrong type. */
  MULLION_BAD_THEME: (problem: string) => problem,
  /** A key in a `theme.json` is unknown, or holds the wrong kind of value. It is a warning at start-up. */
  MULLION_IGNORED_THEME_KEY: (file: string, key: string, line: number, reason: string) =>
    `${file} has "${key}" at line ${line}, which is ignored: ${reason}`,
  /** The `theme` function chose a theme that Mullion ships, and the options do not name it. The page gets no theme. */
  MULLION_THEME_NOT_LISTED: (name: string) =>
    `The "theme" function chose "${name}", which is not one of the site's themes, so the page has none. ` +
    `To allow it, add the option themes: { ${name}: 'mullion/themes/${name}' }.`,
  /** A view or widget set the page's theme, language or time zone. Set them in the action, before rendering. */
  MULLION_PAGE_STARTED: (property: string) =>
    `The page's ${property} cannot change while it renders. Set it in the action, or in the options of render().`,
});

/** Words for a value's type, for an error message. */
export function describeType(value: unknown): string {
  if (value == null) return String(value);
  if (value === '') return 'empty';
  return Array.isArray(value) ? 'an array' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

export function expectName(what: string, value: unknown): asserts value is string {
  if (typeof value !== 'string' || value === '')
    throw errors.MULLION_BAD_ARGUMENT(what, 'a string', describeType(value));
}

export function expectData(what: string, value: unknown): asserts value is Record<string, unknown> | null | undefined {
  if (value != null && (typeof value !== 'object' || Array.isArray(value))) {
    throw errors.MULLION_BAD_ARGUMENT(what, 'an object', describeType(value));
  }
}
