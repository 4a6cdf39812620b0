import { PieceLog } from '../../../html/built-string.js';
import { has, hasOwnText, isOnly } from '../../../html/context/forms.js';
import { type Constants, literal } from './constants.js';
import type { Assignments, Results } from '../analysis/own-variables.js';
import { DEEPEST, type StringForms } from '../analysis/string-forms.js';
import type { Node } from '../syntax/syntax-tree.js';
import type { Wrappers } from './wrappers.js';

/** Has expressions tell a `PieceLog` which pieces of their strings are the author's own. */
export class PieceEmitter {
  /** Declares the log of each output and function. A variable's log is declared beside that variable. */
  declarations = '';
  private readonly logs = new Map<Assignments | Results, string>();
  private count = 0;

  constructor(
    private readonly forms: StringForms,
    private readonly wrappers: Wrappers,
    private readonly constants: Constants,
  ) {}

  /** Makes an output's expression give a `BuiltString`. */
  output(value: Node): void {
    const log = this.newName();
    this.declarations += `let ${log};`;
    this.wrappers.add(value, `(${log}=${this.newLog()}).finish((`, '))');
    this.record(value, log, false, 0);
  }

  private record(node: Node, log: string, isOptional: boolean, depth: number): void {
    const forms = depth > DEEPEST ? [] : this.forms.of(node);
    const inner = (child: Node, optional = isOptional): void => this.record(child, log, optional, depth + 1);
    const add = (kind: string): void => this.wrappers.add(node, `${log}.add((`, `),"${kind}",${isOptional})`);
    const copy = (source: string): void => this.wrappers.add(node, `${log}.copy(`, `,${source},${isOptional})`);
    if (forms.length > 0 && forms.every((form) => form.length === 0)) return;
    if (!forms.some((form) => form.length === 0 || hasOwnText(form) || has(form, 'encoded', 'query', 'more')))
      return add('value');
    switch (node.type) {
      case 'Literal':
        return add('own');
      case 'TemplateLiteral': {
        const [first, ...others] = node.quasis.map(({ value }) => literal(value.cooked!));
        this.wrappers.add(node, `(${log}.add(${first},"own"),`, ')');
        return node.expressions.forEach((value, index) => {
          this.wrappers.add(value, `${log}.follow((`, `),${others[index]})`);
          inner(value, false);
        });
      }
      case 'BinaryExpression':
        inner(node.left, false);
        return inner(node.right, false);
      case 'ConditionalExpression':
        inner(node.consequent);
        return inner(node.alternate);
      case 'LogicalExpression':
        if (node.operator !== '&&') inner(node.left, true);
        return inner(node.right);
      case 'Identifier':
        return copy(this.logOf(this.forms.variables.assignmentsOf(node)!, depth));
      default: {
        const results = this.forms.variables.resultsOf(node);
        if (results !== undefined) return copy(this.logOfFunction(results, depth));
        return add(isOnly(forms[0]!, 'query') ? 'query' : 'encoded');
      }
    }
  }

  /** Calls can share one log, since each result is copied as soon as it is returned. */
  private logOfFunction(results: Results, depth: number): string {
    let log = this.logs.get(results);
    if (log !== undefined) return log;
    this.logs.set(results, (log = this.newName()));
    this.declarations += `const ${log}=${this.newLog()};`;
    for (const value of results.returned) {
      this.wrappers.add(value, `(${log}.restart(),`, ')');
      this.record(value, log, false, depth + 1);
    }
    return log;
  }

  private logOf(variable: Assignments, depth: number): string {
    let log = this.logs.get(variable);
    if (log !== undefined) return log;
    this.logs.set(variable, (log = this.newName()));
    const { declarator, assigned, appended } = variable;
    this.wrappers.add(declarator, `${log}=${this.newLog()},`, '');
    for (const value of assigned) this.wrappers.add(value, `(${log}.restart(),`, ')');
    for (const value of [declarator.init ?? [], assigned, appended].flat()) this.record(value, log, false, depth + 1);
    return log;
  }

  private newName(): string {
    return `$$p${this.count++}`;
  }

  private newLog(): string {
    return `new ${this.constants.name(PieceLog, 'PieceLog')}()`;
  }
}
