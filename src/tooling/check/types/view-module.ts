import { type CallExpression, parse } from 'acorn';
import { memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { WidgetOwner } from '../classes/owners.js';
import type { DataFlow } from '../data.js';
import type { Usage } from '../names/graph.js';
import type { Reference, Span } from '../reference.js';
import { readsOfView } from '../slots/slot-reads.js';
import { keyOf } from '../views/references.js';
import type { ViewFile } from '../views/view-file.js';
import { type Contract, SIGNATURES, typeOfParam } from './contracts.js';
import { callWith, type Edit, MappedCode } from './mapped-code.js';
import { constantOfSlot, type SlotTypes } from './slot-types.js';

const IS_PLAIN_VALUE = /^(?:ObjectExpression|ArrayExpression|Literal)$/;

/** `$$probe(index, { narrowed })` stands in place of the callee of a call that TypeScript is to be asked about. */
export const PROBE = '$$probe';

/** What a view's module is told besides its own text. */
export interface Inferred {
  /** The type of each name of its data, as any file can spell it. */
  types: ReadonlyMap<string, string>;
  /** The calls to ask about, each with its index and the inherited names that may be narrowed there. */
  probes?: ReadonlyMap<Reference, { index: number; names: string[] }>;
}

/** Writes a view as a JavaScript module, whose JSDoc gives its data and its `this` their types. */
export class ViewModuleWriter {
  private readonly out: MappedCode;
  /** The widgets whose view it is; none, if anything else may render it. */
  private readonly widgets: WidgetOwner[];
  /** The names that have a type, each with an expression for its value. */
  private readonly typed = new Map<string, string>();

  constructor(
    private readonly view: ViewFile,
    { owners }: Usage,
    private readonly data: DataFlow,
    private readonly contracts: ReadonlyMap<Reference, Contract>,
    private readonly slotTypes: SlotTypes,
    private readonly inferred?: Inferred,
  ) {
    this.out = new MappedCode(view.script.code);
    const widgets = [...owners].filter((owner) => owner?.kind === 'widget' && owner.class?.type) as WidgetOwner[];
    this.widgets = widgets.length === owners.size ? widgets : [];
  }

  write(): MappedCode {
    const { out, view, typed } = this;
    const { comments, params, self } = view.declaration;
    for (const comment of comments) {
      out
        .copy(comment, (text) =>
          text.replace(/@callback[^]*|@(param|this)\b/g, (all, tag?: string) => (tag ? `@_${tag.slice(1)}` : all)),
        )
        .write(';\n');
    }
    for (const [name, { type, optional }] of params) this.constant(`$$data_${name}`, type, optional);
    for (const [name, { type, start }] of view.declaration.slots) {
      if (type !== undefined)
        out.write(`/** @type {(${type})} */\nexport const ${constantOfSlot(view, name)} = $$;\n`, start);
    }
    const [widget, another] = this.widgets;
    this.constant('$$this', self ?? (another ? undefined : widget?.class?.type));

    this.findTypes();
    const { names, open } = this.data.givenTo(view);
    out.write('/** @this {typeof $$this} */\nexport default async function () {\n');
    out.write(`const ${view.names.dataName} = $$;\n`);
    for (const name of new Set([...view.reads.free, ...typed.keys()])) {
      const isJavaScripts = name in globalThis && !typed.has(name) && !names.has(name) && (!open || params.size > 0);
      const isAssigned = view.names.assigned.has(name);
      if (name === view.names.dataName || name.startsWith('$') || (isJavaScripts && !isAssigned && !this.isLocal(name)))
        continue;
      out.write(`${isAssigned ? 'let' : 'const'} ${name} = ${typed.get(name) ?? '$$'};\n`);
    }
    return out.write('{\n').copyAll(this.edits()).write('\n}}\n');
  }

  private constant(name: string, type: Span | string | undefined, optional = false): void {
    const { out } = this;
    if (typeof type === 'object') {
      out.write('/** @type {(', type[0]).copy(type, (text) => text.replace(/=$/, ' '));
      out.write(`)${optional ? ' | undefined' : ''}} */`, type[1]);
    } else out.write(`/** @type {${type ?? 'any'}} */`);
    out.write(`\nexport const ${name} = $$;\n`);
  }

  private isLocal(name: string): boolean {
    return this.widgets.some(({ locals }) => locals.has(name));
  }

  private findTypes(): void {
    const { view, typed, widgets } = this;
    const cast = (type: string): string => `/** @type {${type}} */ ($$)`;
    const declarer = this.data.declarerOf(view);
    for (const name of declarer?.declaration.params.keys() ?? []) {
      if (isVariableName(name))
        typed.set(name, declarer === view ? `$$data_${name}` : cast(typeOfParam(declarer!, name)));
    }
    for (const [name, type] of this.inferred?.types ?? []) {
      // A variable that the view sets may come to hold anything.
      if (isVariableName(name) && !/^(?:\$|it$|undefined$)/.test(name) && !view.names.assigned.has(name))
        typed.set(name, cast(type));
    }
    // Data wins over a widget's members, so a member's type holds only if no data can have its name.
    const { names, open } = this.data.givenTo(view);
    for (const name of open || widgets.length === 0 ? [] : view.reads.free) {
      if (typed.has(name) || names.has(name) || !widgets.every((owner) => owner.class!.typed.has(name))) continue;
      typed.set(name, cast(widgets.map((owner) => `${owner.class!.type}[${JSON.stringify(name)}]`).join(' | ')));
    }
  }

  private edits(): Edit[] {
    const { script, names, reads, references, declaration } = this.view;
    const edits = declaration.comments.map((span): Edit => ({ span, text: ' ' }));
    const replace = ({ start, end }: Node, text: string): number => edits.push({ span: [start, end], text });
    const isVisible = (name: string): boolean => this.typed.has(name) && !reads.locals.has(name);

    for (const node of script.tree.nodes) {
      const member = reads.members.get(node);
      // So that a test of `it.note` narrows `note`.
      if (member !== undefined && isVisible(member)) replace(node, member);
      else if (node.type === 'VariableDeclarator' && node.init && this.isData(node.init)) {
        const picked = this.pickedBy(node.id);
        if (picked !== undefined) replace(node.init, picked);
      } else if (node.type === 'VariableDeclarator' && node.init && IS_PLAIN_VALUE.test(node.init.type)) {
        // A template has no way to say that such a value will hold more than it starts with.
        edits.push(...callWith('$$', [node.init.start, node.init.end]));
      } else if (node.type === 'MemberExpression' && node.object.type === 'ThisExpression' && !declaration.self) {
        const [name, widget] = [memberName(node) ?? '', this.widgets[0]];
        const isDirective = names.directives.has(script.tree.callOf(node)!);
        if (!isDirective && widget?.locals.has(name) && !widget.class!.typed.has(name)) replace(node, '$$');
      }
      if (node.type !== 'CallExpression') continue;

      const reference = references.get(node);
      const contract = reference && this.contracts.get(reference);
      edits.push(...this.slotEdits(reference));
      const probe = reference && this.inferred?.probes?.get(reference);
      if (probe !== undefined) {
        replace(node.callee, `${PROBE}(${probe.index}, { ${probe.names.filter(isVisible).join()} })`);
        continue;
      }
      if (contract && reference.data.span) edits.push(...callWith(contract.callee, reference.data.span));
      const directive = names.directives.get(node)?.name;
      if (directive === undefined) continue;
      const inherits = contract && reference.kind !== 'widget' && !reference.data.open;
      const inherited = [...(inherits ? contract.terms.keys() : [])].filter(
        (name) => isVisible(name) && !reference!.data.keys.some(({ text }) => text === name),
      );
      if (inherited.length > 0) replace(node.callee, `${contract!.callee}inherited({ ${inherited.join()} })`);
      else if (this.hasSignature(node, directive)) replace(node.callee, `$$${directive}`);
      else replace(node.callee, contract && directive.endsWith('beginWidget') ? `${contract.callee}begun` : '$$');
    }
    for (const { name, args } of readsOfView(script.tree).reads) {
      if (args !== undefined && declaration.slots.get(name)?.type !== undefined)
        edits.push(...callWith(`$$passes(${constantOfSlot(this.view, name)})`, [args.start, args.end]));
    }
    return edits;
  }

  private isData(node: Node): boolean {
    const { names, script } = this.view;
    return node.type === 'Identifier' && node.name === names.dataName && !script.tree.enclosingFunction(node);
  }

  /** What stands for `it` in `const { user } = it`, so that the variables get the types that callers pass. */
  private pickedBy(pattern: Node): string | undefined {
    const keys = pattern.type === 'ObjectPattern' ? pattern.properties.map(keyOf) : [undefined];
    const types = this.inferred?.types;
    if (!types?.size || keys.includes(undefined)) return undefined;
    const members = keys.map((key) => `${JSON.stringify(key)}: /** @type {${types.get(key!) ?? 'any'}} */ ($$)`);
    return `{ ${members.join()} }`;
  }

  private slotEdits(reference: Reference | undefined): Edit[] {
    return (reference?.body?.fills ?? []).flatMap((fill) => {
      const callee = this.slotTypes.calleeFor(fill);
      return callee === undefined ? [] : callWith(callee, fill.scopedBody!);
    });
  }

  /** A site may have a directive or data of its own under one of these names. */
  private hasSignature(call: CallExpression, name: string): boolean {
    const { script, names } = this.view;
    const site = names.directives.get(call)!;
    const isMullions =
      script.isGenerated(call) || (site.directive.givesWay === true && !this.data.hides(this.view, site));
    return SIGNATURES.has(name) && isMullions;
  }
}

/** Data may have a name such as `class`, which only `it` can reach. */
export function isVariableName(name: string): boolean {
  try {
    parse(`let ${name}`, { ecmaVersion: 2024, sourceType: 'module' });
    return /^[\p{ID_Continue}$]+$/u.test(name);
  } catch {
    return false;
  }
}
