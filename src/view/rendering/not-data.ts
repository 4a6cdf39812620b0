const methods = new Map<string, unknown>();

/** A widget's members are its views' data. These methods are not, since a view may have other data of their names, or none. */
export function markNotData(prototype: object, names: readonly string[]): void {
  for (const name of names) methods.set(name, Reflect.get(prototype, name));
}

export function isNotData(widget: object, name: string): boolean {
  return methods.has(name) && methods.get(name) === Reflect.get(widget, name);
}
