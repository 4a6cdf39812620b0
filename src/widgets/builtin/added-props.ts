import type { Widget } from '../widget.js';

/**
 * Adds props that give way to the members of a class that extends the widget. A field could not: it would hide that class's
 * method, and could not be told from its field. Returns a reader, which sees a prop only if no such member has taken its name.
 */
export function addProps<Owner extends Widget, Name extends keyof Owner & string>(
  Class: { prototype: Owner },
  names: readonly Name[],
): (widget: Owner) => Partial<Pick<Owner, Name>> {
  const values = new WeakMap<Owner, Partial<Pick<Owner, Name>>>();
  for (const name of names) {
    Object.defineProperty(Class.prototype, name, {
      configurable: true,
      get(this: Owner) {
        return values.get(this)?.[name];
      },
      set(this: Owner, value: Owner[Name]) {
        values.set(this, { ...values.get(this), [name]: value });
      },
    });
  }
  return (widget) => values.get(widget) ?? {};
}
