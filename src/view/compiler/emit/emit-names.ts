import { type Constants, literal } from './constants.js';
import type { Vocabulary } from '../vocabulary.js';

/** The code that reads a name which the template does not declare. Its data is `$$d`, and its frame `$$f`. */
export class NameEmitter {
  constructor(
    private readonly constants: Constants,
    private readonly vocabulary: Vocabulary,
  ) {}

  /** `at` is where to report a missing name; without it, one reads as undefined. */
  read(name: string, at?: number): string {
    const { notData, globals } = this.vocabulary;
    const code = this.lookUp(name, at);
    if (!notData.has(name) || (at !== undefined && !globals.has(name))) return code;
    const skipMethod = (value: unknown): unknown => (value === notData.get(name) ? globals.get(name) : value);
    return `(${this.constants.name(skipMethod, 'skipMethod')}(${code}))`;
  }

  private lookUp(name: string, at: number | undefined): string {
    const { variables, globals } = this.vocabulary;
    const key = literal(name);
    const missing = at === undefined ? `$$f.optional(${key})` : `$$f.required(${key},${at})`;

    if (variables.has(name) && !globals.has(name))
      return `(${this.constants.name(variables.get(name), name)}($$f)??${missing})`;
    // An error's message may quote a `$` global's constant, and its name is then read back from that.
    const word = name.startsWith('$') ? `global_${name.slice(1)}_` : 'global';
    const global = globals.has(name) ? this.constants.name(globals.get(name), word) : undefined;
    if (name.startsWith('$')) return `(${global})`;
    // Every object inherits the likes of `constructor`, and that does not make them data.
    if (name in Object.prototype)
      return `(${this.constants.name(Object.hasOwn, 'hasOwn')}($$d,${key})?$$d.${name}:${global ?? missing})`;
    if (global !== undefined || name in globalThis) {
      return `(${key} in $$d?$$d.${name}:${global ?? `${this.constants.name(globalThis, 'globalThis')}.${name}`})`;
    }
    return `($$d.${name}??${missing})`;
  }

  /** As `read`, for a name that the template also assigns to, which `declare` has made a variable. */
  readAssigned(name: string, at: number): string {
    return `(${name}===undefined&&${this.read(name, at)},${name})`;
  }

  /** Gives a `var` its first value. JavaScript's own globals do not count, as they would not in a function. */
  declareVar(name: string): string {
    if (name === 'it') return '';
    const isJavaScripts = name in globalThis && !this.vocabulary.globals.has(name);
    return `var ${name}=${isJavaScripts ? `$$f.optional(${literal(name)})` : this.read(name)};`;
  }

  declare(name: string): string {
    return `let ${name}=${this.read(name)};`;
  }
}
