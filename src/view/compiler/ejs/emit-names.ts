import type { Identifier } from 'acorn';
import type { Reference } from 'eslint-scope';
import { Html } from '../../../html/html.js';
import { escapeText, toText } from '../../../html/escape-text.js';
import { literal } from '../emit/constants.js';
import { NameEmitter } from '../emit/emit-names.js';
import type { Wrappers } from '../emit/wrappers.js';
import { memberName, type Node } from '../syntax/syntax-tree.js';
import { holderFor, ownData, shareVar } from './assigned-names.js';
import { isWrittenTo } from './shared-state.js';

/** The function that EJS gives its views under this name. */
export const escapeFn = (value: unknown): string => escapeText(toText(value));

const asString = (value: unknown): unknown => (value instanceof Html ? value.toString() : value);

/** The names of a `.ejs` view, which mean what they would inside EJS's `with (locals)`. */
export class EjsNameEmitter extends NameEmitter {
  private readonly uses = new Map<unknown, Reference>(this.names.references.map((use) => [use.identifier, use]));
  /** A view that waits runs beside others, so what it assigns stays its own. */
  private readonly waits = this.script.tree.nodes.some(
    (node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await),
  );
  private readonly sharedVars = new Set<string>();

  override codeFor(node: Identifier): string | undefined {
    const use = this.uses.get(node);
    if (use === undefined) return undefined;
    const { name } = node;
    const { tree } = this.script;
    const access = this.names.free.get(node) ?? 'optional';
    const read = this.read(name, access === 'optional' ? undefined : this.script.sourceOffset(node.start));
    if (use.isWrite())
      return `${this.constants.name(holderFor, 'holder')}($$f,${literal(name)},${read},${this.waits}).${name}`;
    // A layout's `body` is a string in EJS.
    if (name === 'body' && (memberName(tree.parent(node)) ?? '') in String.prototype)
      return `(${this.constants.name(asString, 'asString')}(${read}))`;
    // A function in the data is called as its method.
    const isMethod = tree.callOf(node) !== undefined && read.startsWith(`($$d.${name}??$$f.`);
    return isMethod ? `($$d.${name}&&$$d||{${name}:${read}}).${name}` : read;
  }

  override checkBefore(): undefined {
    return undefined;
  }

  /** A top-level `var` with a name that is in the data sets that data, for whatever reads it next. */
  override wrapAssignments(wrappers: Wrappers): void {
    const { names, script } = this;
    if (names.directives.size === 0 && !names.undeclared.has('locals')) return;
    for (const { name, defs, references } of names.scopes.globalScope!.childScopes[0]!.variables) {
      if (name === 'locals' || !defs.every((def) => def.type === 'Variable' && def.parent.kind === 'var')) continue;
      for (const use of references.filter((each) => each.isWrite())) {
        const write = script.tree.parent(use.identifier as Node);
        const value = write.type === 'VariableDeclarator' ? write.init : write.type === 'AssignmentExpression' && write;
        if (!value) continue;
        wrappers.add(value, ` ${this.constants.name(shareVar, 'shareVar')}($$d,${literal(name)},(`, '))');
        this.sharedVars.add(name);
      }
    }
  }

  override get data(): string {
    const { tree } = this.script;
    const written = [...this.names.assigned, ...this.sharedVars];
    const writesAny =
      (this.waits && written.length > 0) ||
      tree.nodes.some((node) => node.type === 'Identifier' && node.name === 'locals' && isWrittenTo(node, tree));
    if (!writesAny && written.length === 0) return super.data;
    return `${this.constants.name(ownData, 'ownData')}($$f${writesAny ? '' : `,${this.constants.name(written, 'names')}`})`;
  }

  override declarations(startAsData: readonly string[]): string {
    const vars = startAsData.filter((name) => name !== 'locals').map((name) => this.declareVar(name));
    const hasLocals = this.names.undeclared.has('locals') || startAsData.includes('locals');
    return `var $$v${hasLocals ? ',locals=$$d.locals??$$d' : ''};${vars.join('')}`;
  }

  protected override lookUp(name: string, at: number | undefined): string {
    const { variables, globals } = this.vocabulary;
    const isGlobal = globals.has(name) || (name in globalThis && !(name in Object.prototype));
    if (isGlobal && this.names.assigned.has(name))
      return `($$f.optional(${literal(name)})??${super.lookUp(name, undefined)})`;
    if (!name.startsWith('$') || name === '$content') return super.lookUp(name, at);
    return `($$d.${name}??${isGlobal || variables.has(name) ? super.lookUp(name, at) : this.missing(name, at)})`;
  }
}
