import type { CallExpression } from 'acorn';
import { memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { Reference } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';

/** A call that renders another view with this one's data. */
export interface Handover {
  reference: Reference;
  /** The names that mean something else in that view. */
  replaced: string[];
}

/** `hiddenFields`, `it.hiddenFields` and `this.hiddenFields` are one name, and `this.content` is `$content`. */
export function pathOf(spelt: string): string[] {
  const [first, ...rest] = spelt.split('.');
  if (first === 'this' && rest[0] === 'content') return ['$content', ...rest.slice(1)];
  return first === 'it' || first === 'this' ? rest : [first!, ...rest];
}

/** What one template reads of its data, and the views that it hands that data to. */
export class Uses {
  readonly handovers: Handover[] = [];
  /** Each as far as the source spells it out. An empty one is `it` or `this` as a whole. */
  private readonly paths: string[][] = [];
  private readonly texts: string[] = [];
  private readonly passedOn = new Set<Node>();

  constructor(private readonly view: ViewFile) {
    const { script, names, references } = view;
    for (const [call, reference] of references) {
      if (['include', 'layout', 'render'].includes(reference.kind)) this.noteHandover(call, reference);
    }
    for (const token of script.markup.values()) if (token.kind === 'text') this.texts.push(token.text);
    for (const node of script.tree.nodes) {
      if (node.type === 'Literal' && typeof node.value === 'string') this.texts.push(node.value);
      else if (node.type === 'TemplateElement') this.texts.push(node.value.raw);
      else if (node.type === 'Property') this.texts.push(keyOf(node.key, node.computed) ?? '');
      else if (node.type === 'ThisExpression') this.follow(node, 'this');
      else if (node.type === 'Identifier' && this.isData(node, names.assigned.has(node.name)))
        this.follow(node, node.name === names.dataName ? 'it' : node.name);
    }
  }

  /** To read `field` as a whole may be to use `field.label`, and to read `rows.length` is to use `rows`. */
  has(choice: string): boolean {
    if (choice.startsWith('"')) return this.texts.some((text) => text.includes(choice.slice(1, -1)));
    const wanted = pathOf(choice);
    return this.paths.some((path) => {
      const isEngines = path.length === 0 && wanted[0]?.startsWith('$');
      return !isEngines && path.slice(0, wanted.length).every((name, index) => name === wanted[index]);
    });
  }

  private isData(node: Node & { name: string }, isAssigned: boolean): boolean {
    if (this.view.names.free.has(node)) return true;
    const parent = this.view.script.tree.parent(node);
    const isKey = parent.type === 'Property' && parent.value !== node;
    const isMember = parent.type === 'MemberExpression' && parent.object !== node && !parent.computed;
    return (node.name === this.view.names.dataName || isAssigned) && !isKey && !isMember;
  }

  /** Data that is passed on as it is counts only if the other view uses it. */
  private noteHandover({ arguments: [, data] }: CallExpression, reference: Reference): void {
    const replaced = reference.kind === 'layout' ? ['$content'] : [];
    const { dataName } = this.view.names;
    if (data?.type === 'Identifier' && data.name === dataName) this.passedOn.add(data);
    for (const property of data?.type === 'ObjectExpression' ? data.properties : []) {
      if (property.type === 'SpreadElement') {
        if (property.argument.type === 'Identifier' && property.argument.name === dataName)
          this.passedOn.add(property.argument);
      } else if (property.shorthand && this.view.names.free.has(property.value)) this.passedOn.add(property.value);
      else replaced.push(keyOf(property.key, property.computed) ?? '');
    }
    this.handovers.push({ reference, replaced });
  }

  private follow(node: Node, spelt: string): void {
    if (this.passedOn.has(node)) return;
    const parent = this.view.script.tree.parent(node);
    const member = parent.type === 'MemberExpression' && parent.object === node ? nameIn(parent) : undefined;
    if (member !== undefined) this.follow(parent, `${spelt}.${member}`);
    else if (parent.type === 'ChainExpression') this.follow(parent, spelt);
    else if (parent.type === 'VariableDeclarator' && parent.init === node && parent.id.type === 'ObjectPattern') {
      for (const property of parent.id.properties) {
        const key = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
        this.paths.push(pathOf(key === undefined ? spelt : `${spelt}.${key}`));
      }
    } else this.paths.push(pathOf(spelt));
  }
}

function nameIn(member: Node & { property: Node; computed: boolean }): string | undefined {
  return memberName(member) ?? keyOf(member.property, member.computed);
}

function keyOf(key: Node, isComputed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !isComputed ? key.name : undefined;
}
