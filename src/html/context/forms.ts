import { BLANK } from '../built-string.js';

/** A part of an expression whose text the compiler cannot see, by what it does know of it. */
export interface Blank {
  is:
    | 'value'
    /** What `&&` gives when its left side is falsy. */
    | 'falsy'
    /** The same, once it is joined to a string. */
    | 'falsyText'
    /** A literal that is no string, such as `0` or `null`. */
    | 'scalar'
    /** As a `PieceKind`. */
    | 'encoded'
    | 'query'
    | 'URLSearchParams'
    /** The result of `JSON.stringify`: in the output tag itself, or by way of a variable. */
    | 'json'
    | 'storedJson'
    /** The result of `join`. */
    | 'joined'
    /** Any number of further pieces, which were not followed. */
    | 'more';
}

/** One way in which an expression can turn out: the author's string literals and the values between them, in order. */
export type Form = readonly (string | Blank)[];

/** The author's own text, with a `BLANK` for each other part. */
export function outlineOf(form: Form): string {
  return form.map((part) => (typeof part === 'string' ? part : BLANK)).join('');
}

/** The text of a form that is all the author's own. */
export function ownText(form: Form): string | undefined {
  return form.every((part) => typeof part === 'string') ? form.join('') : undefined;
}

export function has(form: Form, ...kinds: Blank['is'][]): boolean {
  return form.some((part) => typeof part !== 'string' && kinds.includes(part.is));
}

/** Whether a form is one blank, of one of these kinds. */
export function isOnly(form: Form, ...kinds: Blank['is'][]): boolean {
  return form.length === 1 && has(form, ...kinds);
}

export function hasOwnText(form: Form): boolean {
  return form.some((part) => typeof part === 'string');
}
