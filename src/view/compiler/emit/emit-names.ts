import type { Identifier } from 'acorn';
import type { Names } from '../analysis/scope.js';
import type { Script } from '../syntax/script.js';
import type { Node } from '../syntax/syntax-tree.js';
import { type Constants, literal } from './constants.js';
import type { Vocabulary } from '../vocabulary.js';
import type { Wrappers } from './wrappers.js';

/** The code that reads a name which the template does not declare. Its data is `$$d`, and its frame `$$f`. */
export class NameEmitter {
  constructor(
    protected readonly constants: Constants,
    protected readonly vocabulary: Vocabulary,
    protected readonly script: Script,
    protected readonly names: Names,
  ) {}

  /** What stands in place of a name. Undefined if it stays as it is. */
  codeFor(node: Identifier): string | undefined {
    const access = this.names.free.get(node);
    const assigned = this.names.assigned.has(node.name);
    if (access === undefined || access === 'update' || (assigned && access === 'optional')) return undefined;
    const at = this.script.sourceOffset(node.start);
    return assigned ? this.readAssigned(node.name, at) : this.read(node.name, access === 'required' ? at : undefined);
  }

  /** Code to run before the likes of `count++`, which fails if the name was never passed. */
  checkBefore(target: Node): string | undefined {
    if (target.type !== 'Identifier' || this.names.free.get(target) !== 'update') return undefined;
    return this.readAssigned(target.name, this.script.sourceOffset(target.start));
  }

  /** For a dialect in which an assignment does more than set a variable. */
  wrapAssignments?(wrappers: Wrappers): void;

  /** The code that gives `$$d`. */
  get data(): string {
    return '$$f.data';
  }

  /** Declares `$$v`, the name for all the data, and the variables that start with the data of their names. */
  declarations(startAsData: readonly string[]): string {
    return [
      `${startAsData.includes('it') ? 'var' : 'let'} it=$$d,$$v;`,
      ...Array.from(this.names.assigned, (name) => `let ${name}=${this.read(name)};`),
      ...startAsData.filter((name) => name !== 'it').map((name) => this.declareVar(name)),
    ].join('');
  }

  /** `at` is where to report a missing name; without it, one reads as undefined. */
  protected read(name: string, at?: number): string {
    const { notData, globals } = this.vocabulary;
    const code = this.lookUp(name, at);
    if (!notData.has(name) || (at !== undefined && !globals.has(name))) return code;
    const skipMethod = (value: unknown): unknown => (value === notData.get(name) ? globals.get(name) : value);
    return `(${this.constants.name(skipMethod, 'skipMethod')}(${code}))`;
  }

  protected missing(name: string, at: number | undefined): string {
    return at === undefined ? `$$f.optional(${literal(name)})` : `$$f.required(${literal(name)},${at})`;
  }

  protected lookUp(name: string, at: number | undefined): string {
    const { variables, globals } = this.vocabulary;
    const key = literal(name);
    const missing = this.missing(name, at);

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

  /** As `read`, for a name that the template also assigns to, which is then a variable. */
  private readAssigned(name: string, at: number): string {
    return `(${name}===undefined&&${this.read(name, at)},${name})`;
  }

  /** Gives a `var` its first value. JavaScript's own globals do not count, as they would not in a function. */
  protected declareVar(name: string): string {
    const isJavaScripts = name in globalThis && !this.vocabulary.globals.has(name);
    return `var ${name}=${isJavaScripts ? `$$f.optional(${literal(name)})` : this.read(name)};`;
  }
}
