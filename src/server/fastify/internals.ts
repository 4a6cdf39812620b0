/** Reads something that Fastify keeps under a symbol and has no public way to ask for. A test covers each use. */
export function internalOf(scope: object | null, description: string): unknown {
  if (scope === null) return undefined;
  const key = Object.getOwnPropertySymbols(scope).find((key) => key.description === description);
  return key === undefined ? internalOf(Reflect.getPrototypeOf(scope), description) : Reflect.get(scope, key);
}
