import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A template compiles, but its code is nested too deeply for the other checks. It is a warning. */
  MULLION_TOO_DEEP_TO_CHECK: (limit: number) =>
    `This code is over ${limit} levels deep, counting each "else if" and every third "case", so the names and types in this ` +
    'view were not checked. Use a list or an object to look things up in, or split the template.',
  /** `mullion check` needs TypeScript 5.9 or 6. Beside version 7, it uses the package `@typescript/typescript6`. */
  MULLION_NEEDS_TYPESCRIPT: (problem: string, remedy: string) =>
    `"mullion check" needs the package "typescript", ${problem}. Run: npm install --save-dev ${remedy}`,
  /** The site's code threw while `mullion check` was loading it, or its `tsconfig.json` cannot be read. */
  MULLION_SITE_BROKEN: (problem: string) => problem,
  /** A view's `@param`, `@this` or `@mustUse` is malformed, or a name is declared twice. */
  MULLION_BAD_DECLARATION: (problem: string) => problem,
  /** TypeScript refuses an expression in a view, or a value that is given to a view or a widget. */
  MULLION_TYPE: (problem: string) => problem,
  /** A view that declares its data reads a name that it does not declare, and that nothing passes. */
  MULLION_UNDECLARED_NAME: (name: string, hint: string) =>
    `"${name}" is not among this view's data.${hint || ` Declare it with @param {Type} ${name}, and pass it.`}`,
  /** A view declares `[name]`, or only some of its callers pass it, but reads it in a way that fails when it is left out. */
  MULLION_OPTIONAL_DATA: (name: string, caller?: string) =>
    `"${name}" is optional, but reading it this way fails when it is left out${caller ? `, as it is by ${caller}` : ''}. ` +
    `Write it.${name} or ${name} ?? fallback.`,
  /** A view is rendered without data that it declares. Pass it, or declare it as `[name]`. */
  MULLION_MISSING_DATA: (view: string, name: string, hint: string) =>
    `${view} needs "${name}", which is not passed.${hint || ` Pass it, or declare it as [${name}].`}`,
  /** A view that overrides another needs data which the original does not get. */
  MULLION_OVERRIDE_NEEDS_DATA: (name: string, original: string, hint: string) =>
    `This view needs "${name}", but ${original}, which it overrides, does not get that.` +
    (hint || ` Pass it, or read it as optional with it.${name}.`),
  /** A view stands where overrides go, but there is no original, and nothing names it. */
  MULLION_OVERRIDES_NOTHING: (hint: string) =>
    `This view overrides nothing, and nothing names it.${hint || " Check that its path matches the original's."}`,
  /** An override leaves out something that its original's `@mustUse` names. Use it, or include `@parent`. */
  MULLION_MUST_USE: ([first, ...others]: string[], original: string, reason: string | undefined) =>
    `This view overrides ${original}, and must use ${first}${others.length > 0 ? ` (or ${others.join(', or ')})` : ''} as that does.` +
    `${reason ? ` ${reason}` : ''} Use it here or in a partial, or call include('@parent').`,
  /** A view's `@mustUse` names something that the view itself does not use. It is a warning. */
  MULLION_IDLE_CONTRACT: (name: string) =>
    `@mustUse names ${name}, which this view does not use itself. Correct the name, or remove it.`,
  /** A link or a redirect names a route that reaches no action. */
  MULLION_DEAD_LINK: (route: string, meaning: string, hint: string) =>
    `No action has the route "${route}"${meaning && `, which here means "/${meaning}"`}.${hint}`,
  /** A form that is written by hand is sent by POST without the CSRF token, and so is refused with 400. It is a warning. */
  MULLION_FORM_WITHOUT_TOKEN: () =>
    'This form is sent by POST with no CSRF token, so it will be refused. ' +
    'Add <input type="hidden" name="_csrf" value="<%= $page.csrfToken %>">, or use ActiveForm.',
  /** With the `csp` option, browsers do not run an attribute such as `onclick`. It is a warning. */
  MULLION_INLINE_HANDLER: (name: string) =>
    `Browsers do not run the inline handler "${name}" under the site's Content Security Policy (the csp option). ` +
    `Call addEventListener('${name.slice(2)}', …) from a script.`,
  /** An element whose end tag is required is never closed. */
  MULLION_UNCLOSED_ELEMENT: (name: string) => `This <${name}> is never closed. Add </${name}>.`,
  /** An end tag has no open element to close. */
  MULLION_STRAY_END_TAG: (name: string, isVoid: boolean) =>
    isVoid
      ? `<${name}> has no end tag. Remove this one.`
      : `No <${name}> is open here. Remove this, or add its start tag.`,
  /** An element is closed before one that is inside it. */
  MULLION_CROSSED_ELEMENTS: (name: string, inner: string, opened: string) =>
    `This closes <${name}>, but <${inner}> (opened at ${opened}) is still open. Close <${inner}> first.`,
  /** A view prints the same `id` twice, or a fixed one in a loop. */
  MULLION_REPEATED_ID: (id: string, first: string | undefined) =>
    first === undefined
      ? `The id "${id}" is repeated on each turn of this loop. Put a key in it, or use a class.`
      : `The id "${id}" is already used at ${first}. Rename one, or use a class.`,
});
