import { memberName } from '../../../view/compiler/syntax/syntax-tree.js';
import { type DataFlow, localsOf } from '../data.js';
import type { Edge, Graph } from '../names/graph.js';
import { ANY_DATA, type Reference } from '../reference.js';
import { typeOfParam } from '../types/contracts.js';
import type { ViewFile } from '../views/view-file.js';
import { type ComputedCall, findComputedCalls, isClasslessWidget } from './computed-calls.js';
import type { Choices, PassedTypes } from './passed-types.js';

/** The data that a view has, or that one call gives it. */
interface Held {
  names: Map<string, Choices>;
  /** Whether there may be other names, of any type. */
  open: boolean;
}

const ANY: Choices = new Set(['any']);
const UNKNOWN: Held = { names: new Map(), open: true };
const SAYS_NOTHING = new Set(['null', 'undefined', 'never']);

/** A type that grows on each turn of a recursion ends here. */
const LONGEST_TYPE = 20_000;

/** How often a view's types may change in one pass before they are given up, so that a pass always ends. */
const MOST_CHANGES = 200;

/** Unites what all the callers of each view pass, and hands it down through includes and layouts. */
export class DataTypes {
  /** The views that are wanted, and all that pass data to those. */
  readonly views: Set<ViewFile>;
  /** The calls that may reach them. */
  readonly calls = new Set<Reference>();
  private readonly held = new Map<ViewFile, Held>();
  private readonly heirs = new Map<ViewFile, Set<ViewFile>>();
  private readonly mayReach = new Map<ViewFile, [ComputedCall, isLikely: boolean][]>();
  /** The names to which a call that may not even reach the view has added a type. */
  private readonly doubtful = new Map<ViewFile, Set<string>>();

  constructor(
    private readonly graph: Graph,
    private readonly flow: DataFlow,
    wanted: Iterable<ViewFile>,
    /** `waiting` is for a call that TypeScript has yet to be asked about. */
    private readonly passedBy: (reference: Reference) => PassedTypes | 'waiting' | undefined,
    private readonly isGlobal: (name: string) => boolean,
  ) {
    const computed = findComputedCalls(graph);
    const homes = new Map<Reference, ViewFile>();
    for (const view of graph.views.keys()) for (const reference of view.references.values()) homes.set(reference, view);
    this.views = new Set(wanted);
    for (const view of this.views) {
      const usage = graph.usage(view);
      const calls = computed.flatMap((call): [ComputedCall, boolean][] => {
        const chance = call.chance(view, usage);
        return chance ? [[call, chance === 'likely']] : [];
      });
      this.mayReach.set(view, calls);
      for (const { reference, from } of [...usage.edges.values(), ...calls.map(([call]) => call)]) {
        if (reference !== undefined) this.calls.add(reference);
        const caller = from ?? (reference && homes.get(reference));
        if (caller === undefined) continue;
        this.views.add(caller);
        this.heirs.set(caller, (this.heirs.get(caller) ?? new Set()).add(view));
      }
    }
  }

  /** The views that one passes data to. */
  heirsOf(view: ViewFile): Iterable<ViewFile> {
    return this.heirs.get(view) ?? [];
  }

  /** The type of each name of which something is known. Undefined until one of the view's callers has been read. */
  of(view: ViewFile): Map<string, string> | undefined {
    const names = this.held.get(view)?.names;
    const known = [...(names ?? [])].filter(([, types]) => !types.has('any') && !saysNothing(types));
    return names && new Map(known.map(([name, types]) => [name, [...types].join(' | ')]));
  }

  isDoubtful(view: ViewFile, name: string): boolean {
    return this.doubtful.get(view)?.has(name) ?? false;
  }

  /** Works out these views anew, and then all that inherit from one that changed. Returns those that changed. */
  update(views: Iterable<ViewFile>): Set<ViewFile> {
    const changes = new Map<ViewFile, number>();
    const ahead = new Set(views);
    for (const view of ahead) {
      ahead.delete(view);
      const count = changes.get(view) ?? 0;
      const held = count < MOST_CHANGES ? this.gather(view) : UNKNOWN;
      if (held === undefined || isSame(held, this.held.get(view))) continue;
      this.held.set(view, held);
      changes.set(view, count + 1);
      for (const heir of this.heirsOf(view)) ahead.add(heir);
    }
    return new Set(changes.keys());
  }

  private gather(view: ViewFile): Held | undefined {
    const usage = this.graph.usage(view);
    // Every widget without a class has an edge for callers that cannot be seen. Those that can be seen say more.
    const isWidget = isClasslessWidget(usage);
    const edges = [...usage.edges.values()].filter(({ data }) => !isWidget || data !== ANY_DATA);
    const given = edges.flatMap((edge) => this.givenBy(edge) ?? []);
    if (given.length === 0) return undefined;
    const locals = new Set(localsOf(usage));
    const types = new Map<string, Set<string>>();
    const passers = new Map<string, Held[]>();
    for (const each of given) {
      for (const [name, choices] of each.names) {
        if (!types.has(name)) types.set(name, new Set());
        for (const choice of choices) types.get(name)!.add(choice);
        if (!passers.get(name)?.push(each)) passers.set(name, [each]);
      }
    }
    const openCount = given.filter(({ open }) => open).length;
    for (const [name, those] of passers) {
      if (those.length === given.length) continue;
      const mayBeUnseen = those.filter(({ open }) => open).length < openCount;
      types.get(name)!.add(mayBeUnseen || locals.has(name) || this.isGlobal(name) ? 'any' : 'undefined');
    }
    const mayGetMore = this.addComputed(view, types);

    for (const name of [...replacedIn(view), ...this.flow.assigned]) types.set(name, new Set(ANY));
    const declarer = this.flow.declarerOf(view);
    for (const name of declarer?.declaration.params.keys() ?? [])
      types.set(name, new Set([typeOfParam(declarer!, name)]));
    return {
      names: new Map(Array.from(types, ([name, choices]) => [name, settle(choices)])),
      open: openCount > 0 || mayGetMore || view.reads.addsData,
    };
  }

  /** A call that may not reach the view can only widen its types. Returns whether one may pass names that cannot be seen. */
  private addComputed(view: ViewFile, types: Map<string, Set<string>>): boolean {
    const doubtful = new Set<string>();
    let open = false;
    for (const [{ reference, from }, isLikely] of this.mayReach.get(view)!) {
      const inherits = isLikely && reference.kind !== 'widget' && reference.kind !== 'render';
      const given = this.givenBy({ reference, data: reference.data, from: inherits ? from : undefined });
      if (given === undefined) continue;
      open ||= isLikely && given.open;
      for (const [name, choices] of types) {
        const more = given.names.get(name) ?? (given.open ? ANY : []);
        const { size } = choices;
        for (const choice of more) if (isLikely || choice !== 'any') choices.add(choice);
        if (choices.size > size) doubtful.add(name);
      }
    }
    this.doubtful.set(view, doubtful);
    return open;
  }

  /** Undefined while the call or its view is still to be read. */
  private givenBy({ reference, data, from, extra = [], open = false }: Edge): Held | undefined {
    const passed = reference && this.passedBy(reference);
    const inherited = from && this.held.get(from);
    if (passed === 'waiting' || (from && !inherited)) return undefined;
    const names = new Map<string, Choices>();
    // Data that cannot be seen may replace what is inherited.
    for (const [name, choices] of inherited?.names ?? [])
      names.set(name, data.open ? ANY : (passed?.narrowed.get(name) ?? choices));
    for (const { text } of data.keys) if (!passed?.data.has(text)) names.set(text, ANY);
    for (const [name, choices] of passed?.data ?? []) {
      const otherwise = passed!.optional.has(name) ? (inherited?.names.get(name) ?? ['undefined']) : [];
      names.set(name, new Set([...choices, ...otherwise]));
    }
    for (const name of extra) names.set(name, ANY);
    return { names, open: open || data.open || inherited?.open === true };
  }
}

/** The names of its data that a view sets: with `it.name = value`, or in EJS with `var`. */
function replacedIn({ script, reads, names }: ViewFile): string[] {
  const isEjs = script.dialect === 'ejs';
  return (reads.addsData || isEjs ? script.tree.nodes : []).flatMap((node) => {
    if (isEjs && node.type === 'VariableDeclaration' && node.kind === 'var' && !script.tree.enclosingFunction(node))
      return names.scopes.getDeclaredVariables(node as never).map(({ name }) => name);
    if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return [];
    const { object } = node.left;
    return object.type === 'Identifier' && object.name === names.dataName ? (memberName(node.left) ?? []) : [];
  });
}

function settle(choices: Set<string>): Choices {
  const sorted = [...choices].sort();
  return choices.has('any') || sorted.join().length > LONGEST_TYPE ? ANY : new Set(sorted);
}

function saysNothing(choices: Choices): boolean {
  return [...choices].every((choice) => SAYS_NOTHING.has(choice));
}

function isSame(a: Held, b: Held | undefined): boolean {
  if (b === undefined || a.open !== b.open || a.names.size !== b.names.size) return false;
  return [...a.names].every(([name, choices]) => {
    const others = b.names.get(name);
    return others?.size === choices.size && [...choices].every((choice) => others.has(choice));
  });
}
