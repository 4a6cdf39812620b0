import type { Identifier, VariableDeclarator } from 'acorn';
import type { Variable } from 'eslint-scope';
import { errors } from '../errors.js';
import type { MarkupFunctions } from './markup-functions.js';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';
import { type FunctionNode, isFunction, type Node } from '../syntax/syntax-tree.js';

/** A variable whose every value is written out in the template. */
export interface Assignments {
  declarator: VariableDeclarator;
  /** The right side of each `=`, apart from the declarator's, and of each `+=`. */
  assigned: Node[];
  appended: Node[];
}

/** A function whose every result is written out in the template. */
export interface Results {
  returned: Node[];
  /** Whether it may end without a value. */
  mayBeUndefined: boolean;
}

const LOOP = /^(?:For|While|DoWhile)/;

/** The variables that a template declares. */
export class OwnVariables {
  /** Each `var` that may be read before it is assigned. As in EJS, it starts with the data of its name. */
  readonly startAsData: string[] = [];
  private resolved: Map<unknown, Variable | null> | undefined;
  private readonly known = new Map<Variable, Assignments | undefined>();
  private results: Map<Node, Results> | undefined;

  constructor(
    private readonly script: Script,
    private readonly names: Names,
    private readonly functions: MarkupFunctions,
  ) {
    for (const variable of names.scopes.scopes.flatMap((scope) => scope.variables)) {
      const { name, defs, scope } = variable;
      const isVar = defs.length > 0 && defs.every((def) => def.type === 'Variable' && def.parent.kind === 'var');
      if (!isVar || name.startsWith('$') || this.isAssignedFirst(variable)) continue;
      if (scope.type === 'module') this.startAsData.push(name);
      else this.checkInnerVar(variable);
    }
  }

  /** All that is ever assigned to the variable that a name refers to, if that can be told. */
  assignmentsOf(name: Identifier): Assignments | undefined {
    const variable = this.resolve(name);
    if (variable === undefined) return undefined;
    if (!this.known.has(variable)) this.known.set(variable, this.findAssignments(variable));
    return this.known.get(variable);
  }

  /** All that a call can return, if it calls a function that the template declares and never replaces. */
  resultsOf(call: Node): Results | undefined {
    if (call.type !== 'CallExpression' || call.callee.type !== 'Identifier') return undefined;
    const { defs = [], references = [] } = this.resolve(call.callee) ?? {};
    if (defs.length !== 1 || references.some((use) => use.isWrite() && !use.init)) return undefined;
    const fn =
      defs[0]!.type === 'FunctionName' ? (defs[0]!.node as Node) : this.assignmentsOf(call.callee)?.declarator.init;
    return fn == null ? undefined : (this.results ??= this.findResults()).get(fn);
  }

  private resolve(name: Identifier): Variable | undefined {
    this.resolved ??= new Map(
      this.names.scopes.scopes.flatMap(({ references }) => references.map((use) => [use.identifier, use.resolved])),
    );
    return this.resolved.get(name) ?? undefined;
  }

  private findResults(): Map<Node, Results> {
    const { tree } = this.script;
    const isPlain = (fn: FunctionNode): boolean => !fn.async && !fn.generator && !this.functions.has(fn);
    const results = new Map<Node, Results>();
    for (const fn of tree.nodes.filter(isFunction).filter(isPlain)) {
      const { body } = fn;
      const isBlock = body.type === 'BlockStatement';
      const mayBeUndefined = isBlock && body.body.at(-1)?.type !== 'ReturnStatement';
      results.set(fn, { returned: isBlock ? [] : [body], mayBeUndefined });
    }
    for (const node of tree.nodes) {
      if (node.type !== 'ReturnStatement') continue;
      const found = results.get(tree.enclosingFunction(node)!);
      if (node.argument) found?.returned.push(node.argument);
      else if (found) found.mayBeUndefined = true;
    }
    return results;
  }

  private findAssignments(variable: Variable): Assignments | undefined {
    const { tree } = this.script;
    const [def, another] = variable.defs;
    if (def?.type !== 'Variable' || another !== undefined) return undefined;
    const declarator = def.node as VariableDeclarator;
    const isVar = def.parent.kind === 'var';
    const isLoopVariable = /^For(?:In|Of)/.test(tree.parent(def.parent as Node).type);
    if (declarator.id.type !== 'Identifier' || isLoopVariable) return undefined;
    if (isVar && !this.isAssignedFirst(variable)) return undefined;

    const found: Assignments = { declarator, assigned: [], appended: [] };
    for (const use of variable.references) {
      if (!use.isWrite() || use.init) continue;
      const write = tree.parent(use.identifier as Identifier);
      if (write.type !== 'AssignmentExpression' || !['=', '+='].includes(write.operator)) return undefined;
      // A function could assign to a `var` before its declaration has run.
      if (isVar && use.from.variableScope !== variable.scope) return undefined;
      (write.operator === '=' ? found.assigned : found.appended).push(write.right);
    }
    return found;
  }

  /** Whether the first declaration of a `var` gives it a value, and every use follows in the same block. */
  private isAssignedFirst({ defs, references }: Variable): boolean {
    const { tree } = this.script;
    const declarator = defs[0]!.node as VariableDeclarator;
    const block = tree.parent(tree.parent(declarator));
    const runsFirst = /^(?:Program|Block|SwitchCase|ForStatement)/.test(block.type) && declarator.init != null;
    if (!runsFirst && !/^For(?:In|Of)/.test(block.type)) return false;
    return references.every(({ identifier }) => {
      const { start } = identifier as Identifier;
      return start < declarator.id.end ? start >= declarator.start : start >= declarator.end && start < block.end;
    });
  }

  /** In a function, `var title = title || '…'` could mean the data, or a variable round the function. */
  private checkInnerVar({ name, defs, references, scope }: Variable): void {
    const { tree } = this.script;
    const { init } = defs[0]!.node as VariableDeclarator;
    const first = references.find((use) => !use.init);
    const node = first?.identifier as Identifier | undefined;
    if (node === undefined || init == null || !first!.isReadOnly() || node.start >= init.end) return;
    if (first!.from.variableScope !== scope) return;
    for (let up: Node = node; up !== (scope.block as Node); up = tree.parent(up)) if (LOOP.test(up.type)) return;
    this.script.note(errors.MULLION_HIDDEN_DATA(name), node);
  }
}
