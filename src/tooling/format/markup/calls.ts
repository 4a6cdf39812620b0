import type { CallExpression } from 'acorn';
import type { Script } from '../../../view/compiler/syntax/script.js';
import { isFunction, memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import { calleeName, literalName } from './code-blocks.js';

/** What prints a view or a widget that is named, or in a widget's view its body. */
export interface Call {
  kind: 'call';
  /** A `begin` is all that a widget prints before its body, and an `end` all that it prints after it. */
  role: 'include' | 'widget' | 'begin' | 'end' | 'body';
  /** Empty if it is not known. */
  name: string;
  /** The code of its props, which may give the widget a class or a style. */
  props: string;
  /** Whether it stands round a slot, and not round the body. */
  isOfSlot?: boolean;
}

/** A statement that does nothing but call a directive. */
export interface CallStatement {
  node: CallExpression;
  /** What it prints. A slot prints nothing where it stands. */
  call: Call | undefined;
  /** What stands before and after the body that it is given as a function. */
  around: [Call, Call] | undefined;
}

interface Begun {
  call: Call;
  /** The block that it was begun in. */
  block: Node;
  variable: string | undefined;
  slots: Map<string | undefined, Call[]>;
}

/** Finds out what a template's statements print. They are to be given in the order of the source. */
export class CallReader {
  private readonly begun: Begun[] = [];
  /** Once a widget begins in one block and ends in another, the order of the source no longer tells the pairs. */
  private isUnpaired = false;

  constructor(private readonly script: Script) {}

  /** Whether a statement prints the body or a slot of the widget whose view this is. */
  printsBody(statement: Node): boolean {
    if (!this.script.markup.has(statement)) return false;
    const { right } = this.script.assignmentOf(statement);
    const value = right.type === 'LogicalExpression' && right.right.type === 'Literal' ? right.left : right;
    const name = (node: Node): string | undefined => (node.type === 'Identifier' ? node.name : memberName(node));
    return name(value) === '$content' || (value.type === 'MemberExpression' && name(value.object) === 'slots');
  }

  read(statement: Node): CallStatement | undefined {
    const { script } = this;
    const [declarator, another] = statement.type === 'VariableDeclaration' ? statement.declarations : [];
    const isOutput = script.markup.has(statement);
    const plain = statement.type === 'ExpressionStatement' ? statement.expression : declarator?.init;
    const node = isOutput ? script.assignmentOf(statement).right : plain;
    if (node?.type !== 'CallExpression' || another !== undefined) return undefined;
    const directive = calleeName(node);
    if (declarator !== undefined && directive !== 'beginWidget') return undefined;

    const block = script.tree.parent(statement);
    const props = script.code.slice(node.start, node.arguments.find(isFunction)?.start ?? node.end);
    const as = (role: Call['role'], name = literalName(node) ?? ''): Call => ({ kind: 'call', role, name, props });
    const only = (call: Call): CallStatement => ({ node, call, around: undefined });
    switch (directive) {
      // EJS may escape an include, or drop it.
      case 'include':
        return script.dialect === 'ejs' ? undefined : only(as('include'));
      case 'widget':
        return { node, call: as('widget'), around: [as('begin'), as('end')] };
      case 'beginWidget': {
        const variable = declarator?.id.type === 'Identifier' ? declarator.id.name : undefined;
        this.isUnpaired ||= block.type !== 'Program' && block.type !== 'BlockStatement';
        this.begun.push({ call: as('begin'), block, variable, slots: new Map() });
        return only(as('begin'));
      }
      case 'endWidget': {
        const begun = this.begun.pop();
        this.isUnpaired ||= begun?.block !== block;
        return only(this.isUnpaired ? as('end', '') : { ...begun!.call, role: 'end' });
      }
      case 'slot':
        return { node, call: undefined, around: this.aroundSlot(literalName(node), block) };
      default:
        return isOutput && this.isField(node) ? only(as('widget', 'Field')) : undefined;
    }
  }

  /** The fills of a slot that is filled several times may meet each other. */
  private aroundSlot(name: string | undefined, block: Node): [Call, Call] | undefined {
    const owner = this.begun.at(-1);
    if (owner === undefined) return undefined;
    const earlier = owner.slots.get(name);
    for (const call of earlier ?? []) call.name = '';
    const start = { ...owner.call, isOfSlot: true };
    const around: [Call, Call] = [start, { ...start, role: 'end' }];
    owner.slots.set(name, around);
    return this.isUnpaired || earlier || name === undefined || owner.block !== block ? undefined : around;
  }

  private isField({ callee }: CallExpression): boolean {
    if (callee.type !== 'MemberExpression' || memberName(callee) !== 'field') return false;
    const name = callee.object.type === 'Identifier' && callee.object.name;
    return this.begun.some(({ call, variable }) => call.name === 'ActiveForm' && variable === name);
  }
}
