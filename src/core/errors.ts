/** A mistake in a site's code, configuration or files. Its `code` is stable, and `docs/errors.md` explains it. */
export class MullionError extends Error {
  override name = 'MullionError';
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

type Wording = (...details: never[]) => string;
type Catalogue<T extends Record<string, Wording>> = {
  [Code in keyof T]: (...details: Parameters<T[Code]>) => MullionError;
};

/**
 * Declares a layer's errors together, as a map from code to wording. Each belongs in a file named `errors.ts`, with a
 * doc comment that `npm run docs:errors` copies into `docs/errors.md`.
 */
export function defineErrors<T extends Record<`MULLION_${string}`, Wording>>(wordings: T): Catalogue<T> {
  const entries = Object.entries(wordings).map(([code, word]) => {
    const create = (...details: never[]): MullionError => {
      const error = new MullionError(code, word(...details));
      Error.captureStackTrace(error, create);
      return error;
    };
    return [code, create];
  });
  return Object.fromEntries(entries) as Catalogue<T>;
}

/** Keeps what was thrown as the `cause` of the error that explains it. */
export function causedBy<E extends Error>(error: E, cause: unknown): E {
  return Object.defineProperty(error, 'cause', { value: cause, writable: true, configurable: true });
}

export const errors = defineErrors({
  /** A path starts with an `@alias` that is not defined. Add it to the `aliases` option. */
  MULLION_UNKNOWN_ALIAS: (alias: string, hint: string) => `There is no alias "${alias}".${hint}`,
  /** An alias is misspelt, or is defined through itself. Names look like `@shared`. */
  MULLION_BAD_ALIAS: (alias: string, problem: string) => `The alias "${alias}" ${problem}.`,
  /** A name leads out of its view root or alias folder, or holds a backslash or a control character. */
  MULLION_OUTSIDE_ROOT: (name: string) =>
    `${JSON.stringify(name)} leads outside its root folder. To reach another folder, give it an alias.`,
  /** A file is not UTF-8. Save it as UTF-8. A file that is not code may also be UTF-16 with a byte-order mark. */
  MULLION_BAD_ENCODING: (file: string, line: number, cause: string) =>
    `${file} cannot be read as text at line ${line}: ${cause}. Save it as UTF-8.`,
  /** A JSON file has a syntax error. */
  MULLION_BAD_JSON: (file: string, problem: string) => `${file} is not valid JSON: ${problem}`,
  /** An object in a JSON file has a key twice, so the earlier value is lost. It is a warning at start-up. */
  MULLION_REPEATED_KEY: (file: string, key: string, line: number, firstLine: number) =>
    `${file} repeats the key ${JSON.stringify(key)} at line ${line}, so its value on line ${firstLine} is lost. Keep one of them.`,
  /** A file or folder is nearly named as Mullion expects, so it is not used. It is a warning at start-up. */
  MULLION_MISNAMED_FILE: (file: string, difference: string, name: string) =>
    `${file} is passed over, because ${difference}. Rename it to "${name}".`,
  /** A module, theme or extension has a folder that Mullion reads only elsewhere. It is a warning at start-up. */
  MULLION_UNREAD_FOLDER: (folder: string, remedy: string) =>
    `${folder} is passed over, because Mullion does not look for it there. ${remedy}`,
  /** A symbolic link in one of the site's folders leads nowhere, or to itself. It is a warning at start-up. */
  MULLION_BROKEN_LINK: (file: string, target: string) =>
    `${file} is passed over, because it is a broken link to ${target}. Mend the link, or remove it.`,
  /** A site's module threw, or has a syntax error. The original error is the `cause`. */
  MULLION_LOAD_FAILED: (file: string, problem: string) => `${file} could not be loaded: ${problem}`,
  /** A `PascalCase` file in a class folder does not export the right kind of class as its default. */
  MULLION_BAD_CLASS: (file: string, base: string) =>
    `${file} must export a class that extends ${base} as its default. ` +
    `Only files named in PascalCase are loaded, so rename it if it holds something else.`,
  /** Two files define the same class, such as `Card.ts` and `Card.js`. Remove one. */
  MULLION_DUPLICATE_CLASS: (first: string, second: string) => `${first} and ${second} have the same name. Remove one.`,
  /** A helper or a method was given too many arguments, too few, or one of the wrong type. If the call still works, it is a warning. */
  MULLION_BAD_CALL: (call: string, problem: string) => `In ${call}: ${problem}`,
  /** A list or an object that contains itself was printed, or given to a helper or a widget. Pass a copy without the circle. */
  MULLION_CIRCULAR_DATA: () =>
    'A list or an object here contains itself, or is nested thousands of levels deep. Pass only the parts that are needed.',
  /** An option does not exist, or its value has the wrong type. */
  MULLION_BAD_OPTION: (option: string, problem: string) => `The option "${option}" ${problem}`,
  /** `enableBehavior` or `disableBehavior` was given a name that no behavior is attached under. */
  MULLION_UNKNOWN_BEHAVIOR: (name: string, hint: string) =>
    `There is no behavior "${name}".${hint || ` Attach it first: attachBehavior('${name}', behavior).`}`,
});
