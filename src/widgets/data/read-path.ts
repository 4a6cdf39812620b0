/** A function that reads a property, or a path of them such as `author.name`. A missing step gives undefined. */
export function pathReader(path: string): (row: unknown) => unknown {
  const read = (value: unknown, name: string): unknown => (value as Record<string, unknown> | undefined)?.[name];
  const steps = path.split('.');
  if (steps.length === 1) return (row) => read(row, path);
  // A joined query may name a column "author.name" outright.
  return (row) => read(row, path) ?? steps.reduce(read, row);
}
