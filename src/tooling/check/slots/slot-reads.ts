import { type CallExpression, parse } from 'acorn';
import { memberName, type Node, SyntaxTree } from '../../../view/compiler/syntax/syntax-tree.js';
import { Widget } from '../../../widgets/widget.js';

export interface SlotRead {
  name: string;
  how: 'slots' | 'renderSlot' | 'slotList';
  /** The node that spells the name. */
  node: Node;
  /** What `renderSlot` passes to the slot. */
  args?: Node;
}

const RENDERS = /^(?:include|includeAsync|layout|render|renderPartial)$/;
const BODY = /^(?:\$?content|renderInCaller)$/;

/** How the code of a view or a class uses the widget's slots and body. */
export class SlotReads {
  readonly reads: SlotRead[] = [];
  /** Whether it may read slots besides these. */
  open = false;
  /** Whether it hands the widget to code that cannot be seen, which may read anything. */
  escapes = false;
  readsBody = false;

  constructor(private readonly tree: SyntaxTree) {
    for (const node of tree.nodes) {
      if (node.type === 'ThisExpression') this.escapes ||= memberName(tree.parent(node)) === undefined;
      if (node.type !== 'Identifier') continue;
      const parent = tree.parent(node);
      const whole = parent.type === 'MemberExpression' && parent.property === node ? parent : node;
      const call = tree.callOf(whole);
      this.readsBody ||= BODY.test(node.name);
      if (node.name === 'slots' && !isDeclaration(node, parent)) this.readSlots(whole);
      else if (node.name === 'renderSlot' || node.name === 'slotList') this.readCall(node.name, call);
      else if (node.name === 'slotNames') this.open = true;
      else if (call !== undefined && RENDERS.test(node.name)) this.escapes ||= rendersUnseenView(call, whole);
    }
  }

  private readSlots(slots: Node): void {
    const user = this.tree.parent(slots);
    if (user.type === 'MemberExpression' && user.object === slots) this.add(user.property, 'slots', !user.computed);
    else if (user.type === 'BinaryExpression' && user.operator === 'in') this.add(user.left, 'slots');
    else if (user.type === 'VariableDeclarator' && user.init === slots && user.id.type === 'ObjectPattern') {
      for (const each of user.id.properties) {
        if (each.type === 'Property') this.add(each.key, 'slots', !each.computed);
        else this.open = true;
      }
    } else this.open = true;
  }

  private readCall(how: SlotRead['how'], call: CallExpression | undefined): void {
    this.add(call?.arguments[0], how, false, call?.arguments[1]);
  }

  private add(node: Node | undefined, how: SlotRead['how'], isKey = false, args?: Node): void {
    const name = isKey && node?.type === 'Identifier' ? node.name : textOf(node);
    if (name === undefined) this.open = true;
    else this.reads.push({ name, how, node: node!, args });
  }
}

/** `column.render({ row })` renders a slot. A widget's own `render` is called on `this`, and takes a name first. */
function rendersUnseenView({ arguments: [first] }: CallExpression, callee: Node): boolean {
  const isOwn = callee.type !== 'MemberExpression' || /^(?:ThisExpression|Super)$/.test(callee.object.type);
  return isOwn && textOf(first) === undefined;
}

function textOf(node: Node | undefined): string | undefined {
  return node?.type === 'Literal' ? String(node.value) : undefined;
}

/** `static slots`, in a class. */
function isDeclaration(node: Node, parent: Node): boolean {
  return parent.type === 'PropertyDefinition' && parent.key === node;
}

const byTree = new WeakMap<SyntaxTree, SlotReads>();
const byClass = new WeakMap<object, SlotReads>();

export function readsOfView(tree: SyntaxTree): SlotReads {
  if (!byTree.has(tree)) byTree.set(tree, new SlotReads(tree));
  return byTree.get(tree)!;
}

/** Of a class and those that it extends. The running class is read, since a package's has no source here. */
export function readsOfClass(Class: object | undefined): SlotReads[] {
  if (Class === undefined || Class === Widget) return [];
  if (!byClass.has(Class)) byClass.set(Class, new SlotReads(treeOf(Function.prototype.toString.call(Class))));
  return [byClass.get(Class)!, ...readsOfClass(Object.getPrototypeOf(Class) as object)];
}

function treeOf(code: string): SyntaxTree {
  const options = { ecmaVersion: 'latest', allowImportExportEverywhere: true, checkPrivateFields: false } as const;
  try {
    return new SyntaxTree(parse(`(${code})`, options));
  } catch {
    // A class that cannot be read, such as a proxy of one, may do anything with itself.
    return new SyntaxTree(parse('this', options));
  }
}
