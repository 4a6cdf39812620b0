import type { ObjectPattern, VariableDeclarator } from 'acorn';
import type { Scope } from 'eslint-scope';
import type { Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { Source } from '../../../view/compiler/source.js';
import type { DataFlow } from '../data.js';
import type { Graph } from '../names/graph.js';
import type { Reference } from '../reference.js';
import { keyOf } from '../views/references.js';
import type { ViewFile } from '../views/view-file.js';
import type { Inference } from './inference.js';

const MOST_NAMED = 3;

/** A file and a line. */
export function placeOf(source: Source, at: number): string {
  return `${source.shownAs}:${source.position(at).line}`;
}

/** The names of a view's data that the value of an expression is made from, through its variables and loops. */
export function dataBehind({ script: { tree }, names, reads }: ViewFile, expression: Node): Set<string> {
  const variables = new Map(
    names.scopes.scopes.flatMap((scope: Scope) =>
      scope.references.map((use) => [use.identifier, use.resolved] as const),
    ),
  );
  const found = new Set<string>();
  const ahead = new Set([expression]);
  for (const { start, end } of ahead) {
    for (const node of tree.nodes.filter((each) => start <= each.start && each.end <= end)) {
      const name = reads.members.get(node) ?? (node.type === 'Identifier' && names.free.has(node) && node.name);
      if (name) found.add(name);
      for (const definition of variables.get(node as never)?.defs ?? []) {
        const declaration = definition.node as Node;
        const loop = tree.parent(tree.parent(declaration));
        const source =
          declaration.type === 'VariableDeclarator'
            ? (declaration.init ?? (loop.type === 'ForOfStatement' ? loop.right : undefined))
            : tree.receiverOf(declaration)?.callee;
        if (source?.type === 'Identifier' && source.name === names.dataName) {
          const { properties = [] } = (declaration as VariableDeclarator).id as Partial<ObjectPattern>;
          const picked = properties.find(
            ({ start, end }) => start <= definition.name.range![0] && definition.name.range![1] <= end,
          );
          if (picked !== undefined) found.add(keyOf(picked) ?? '');
        } else if (source !== undefined) ahead.add(source);
      }
    }
  }
  return found;
}

/** Traces a view's data back to the calls that pass it. */
export class Callers {
  constructor(
    private readonly graph: Graph,
    private readonly data: DataFlow,
    private readonly inference: Inference,
  ) {}

  /** A sentence that says where these names come from. It is empty if that cannot be told. */
  describe(view: ViewFile, names: readonly string[]): string {
    const [first, through] = [new Set<string>(), new Set<string>()];
    const seen = new Map<ViewFile, Set<string>>();
    const ahead = names.map((name): [ViewFile, string] => [view, name]);
    for (const [each, name] of ahead) {
      if (seen.get(each)?.has(name)) continue;
      seen.set(each, (seen.get(each) ?? new Set<string>()).add(name));
      const declarer = this.data.declarerOf(each);
      const param = declarer?.declaration.params.get(name);
      if (param !== undefined) first.add(placeOf(declarer!.source, param.at));

      for (const { reference, from } of param ? [] : this.graph.usage(each).edges.values()) {
        const isPassed = reference !== undefined && this.inference.passes(reference, name);
        const inherited = from === undefined ? [] : isPassed ? this.madeFrom(from, reference, name) : [name];
        const known = inherited.filter((other) => this.inference.knows(from!, other));
        ahead.push(...known.map((other): [ViewFile, string] => [from!, other]));
        if (reference !== undefined && (isPassed || known.length > 0))
          (known.length > 0 ? through : first).add(placeOf(reference.source, reference.names[0]!.at));
      }
    }
    if (first.size + through.size === 0) return '';
    const path = [first, through]
      .filter(({ size }) => size > 0)
      .map(listed)
      .join(', through ');
    return ` ${names.map((name) => `"${name}"`).join(' and ')} ${names.length > 1 ? 'come' : 'comes'} from ${path}.`;
  }

  private madeFrom(view: ViewFile, reference: Reference, name: string): string[] {
    const [call] = [...view.references].find(([, each]) => each === reference)!;
    const data = call.arguments[1];
    const property =
      data?.type === 'ObjectExpression' ? data.properties.findLast((each) => keyOf(each) === name) : data;
    return data === undefined ? [] : [...dataBehind(view, property ?? data)];
  }
}

function listed(places: Set<string>): string {
  const shown = [...places].slice(0, MOST_NAMED);
  const last = places.size > MOST_NAMED ? `${places.size - MOST_NAMED} more` : shown.pop()!;
  return shown.length === 0 ? last : `${shown.join(', ')} and ${last}`;
}
