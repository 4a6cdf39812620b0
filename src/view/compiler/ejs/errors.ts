import { defineErrors } from '../../../core/errors.js';

export const errors = defineErrors({
  /** A `.ejs` file stands where it would override a `.eta` view of the site or a package. It is a warning at start-up. */
  MULLION_EJS_OUTRANKED: (file: string, original: string) =>
    `${file} is never rendered, because ${original} wins over any .ejs file. ` +
    'To override that view, rename this file to end in .eta, and change each <%- in it to <%~.',
  /** A `.ejs` view has EJS 2's `<% include name %>`, which EJS 3 dropped too. The message shows the call to write. */
  MULLION_EJS_OLD_INCLUDE: (name: string) =>
    `This is the include of EJS 2. Write <%- include('${name}') %>, and pass it the variables that it needs.`,
  /** A `.ejs` view includes a file outside the views by a name that it computes, and that a visitor might choose. */
  MULLION_EJS_OUTSIDE: (name: string) =>
    `"${name}" leads outside the views, which only a name written out in the call may do, as in ` +
    "include('../partials/head'). Write it so, or make the views' folder one that holds the file.",
  /** A `.ejs` view writes to `this`, which in EJS is shared by every request. Write to `locals`. */
  MULLION_EJS_THIS: (replacement: string) =>
    `A view cannot write to "this", which in EJS every request shares. Write ${replacement}, ` +
    'which the layout and the includes see too.',
  /** A `.ejs` view includes another in a tag that prints nothing. It is a warning when the view is used. */
  MULLION_EJS_INCLUDE_DROPPED: (call: string) =>
    `What this includes is never printed. Write <%- ${call}(...) %> to print it.`,
  /** An output tag in a `.ejs` view has a comma after its value. As in EJS, the rest is left out. It is a warning. */
  MULLION_EJS_EXTRA_VALUE: () =>
    "Only the value before this comma is printed. Data for an include goes inside its brackets: include('name', { … }).",
});
