import { Widget } from './widget.js';

/** The source of a widget's class, and of those that it extends. It is empty for a widget without a class. */
export function codeOfClass(Class: object = Widget): string {
  if (Class === Widget) return '';
  return Function.prototype.toString.call(Class) + codeOfClass(Object.getPrototypeOf(Class) as object);
}
