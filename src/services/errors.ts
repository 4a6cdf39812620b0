import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** An option needs a package that Mullion does not install by itself. */
  MULLION_MISSING_PACKAGE: (name: string, option: string) =>
    `The "${option}" option needs the package ${name}. Install it with "npm install ${name}".`,
  /** Redis is unreachable, silent or refusing commands. A request that needs it answers 503 until it is back. */
  MULLION_STORE_DOWN: (address: string, problem: string) => `The store at ${address} is unavailable: ${problem}`,
  /** A value for the cache, a session or the state holds a function, a promise or an instance of a class. */
  MULLION_BAD_VALUE: (key: string, problem: string) =>
    `The value for ${JSON.stringify(key)} cannot be stored: ${problem}. ` +
    `Store plain data, which may hold Dates, Maps, Sets, BigInts and bytes.`,
  /** A service was given a key, a tag, a lifetime or a text of the wrong type. */
  MULLION_BAD_SERVICE_ARGUMENT: (name: string, expected: string, given: string) =>
    `${name} must be ${expected}, but is ${given}.`,
  /** Something in `runtime/` or in Redis is damaged, or was written by a later version of Mullion. It is left as it is. */
  MULLION_UNREADABLE_DATA: (where: string, problem: string, remedy: string) => `${where} ${problem}. ${remedy}`,
  /** Sessions, the state or the secret have to be written, but `runtime/` is read-only or its disk is full. */
  MULLION_RUNTIME_NOT_WRITABLE: (folder: string, problem: string) =>
    `Cannot write in ${folder} (${problem}). Point "runtimePath" at a writable folder, or set "store" and "secret".`,
  /** A session, a login or a CSRF token needed a cookie after the response's headers had gone. Use it earlier. */
  MULLION_COOKIE_TOO_LATE: (purpose: string) =>
    `The ${purpose} cookie cannot be set, since the headers have been sent. Do this before the response starts.`,
  /** A controller or a widget read the user before loading it. A template that mentions `$user` has it loaded. */
  MULLION_USER_NOT_LOADED: (member: string) =>
    `user.${member} was used before the user was loaded. Write "await user.load()" first.`,
  /** `login` was called, but the site has not said how to find its users. */
  MULLION_NO_IDENTITIES: () => 'To log users in, set the option user: { findIdentity(id) { ... } }.',
  /** `can` or an access rule names a role or a permission that the `rbac` option does not define. */
  MULLION_UNKNOWN_PERMISSION: (name: string, hint: string) => `There is no role or permission "${name}".${hint}`,
  /** An RBAC rule returned a promise, which would count as a yes wherever an `await` was forgotten. */
  MULLION_ASYNC_RULE: (name: string) =>
    `The rule of "${name}" must answer at once. Load what it needs beforehand, and pass it to can().`,
  /** `app.db` was used, but the site has no database. */
  MULLION_NO_DATABASE: () => 'There is no database. Set the option db: { dialect }, with a dialect for Kysely.',
  /** A migration threw, or the files no longer match what was applied. The original error is the `cause`. */
  MULLION_MIGRATION_FAILED: (subject: string, problem: string) => `${subject} failed: ${problem}`,
});

export function badArgument(name: string, expected: string, value: unknown): Error {
  // Never the value itself, which may be a password.
  const given = typeof value === 'number' || value == null ? String(value) : `of type ${typeof value}`;
  return errors.MULLION_BAD_SERVICE_ARGUMENT(name, expected, given);
}

export function expectText(name: string, value: unknown): asserts value is string {
  if (typeof value !== 'string') throw badArgument(name, 'a string', value);
}
