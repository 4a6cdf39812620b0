import type * as acorn from 'acorn';
import type { Flow, OutputFlow, ProbeFlow, ScopeFlow, TextFlow } from '../../../html/context/flow.js';
import { addsBackslashes } from '../ejs/backslashes.js';
import { DroppedValues } from './dropped-values.js';
import type { MarkupFunctions } from './markup-functions.js';
import { OwnVariables } from './own-variables.js';
import type { Token } from '../syntax/parse.js';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';
import { StringForms } from './string-forms.js';
import { childrenOf, type FunctionNode, isFunction, type Node } from '../syntax/syntax-tree.js';
import { TrimmedBreaks } from '../syntax/trimmed-breaks.js';

const NOTHING: Flow = { kind: 'sequence', steps: [] };

function sequence(flows: Flow[]): Flow {
  const steps = flows.filter((flow) => flow !== NOTHING);
  return steps.length > 1 ? { kind: 'sequence', steps } : (steps[0] ?? NOTHING);
}

/** The contexts in which a throw could leave the output of a `try`: its own, and those of each `try` inside it. */
export interface Attempt {
  probes: ProbeFlow[];
  inner: Attempt[];
  staysInText?: boolean;
}

/** Reduces a template's program to the paths that its markup can take, for the context analyser. */
export class FlowBuilder {
  readonly root: Flow;
  /** By the markup's statement, or by the expression of a directive that prints. */
  readonly pieces = new Map<Node, TextFlow | OutputFlow>();
  /** The context at each call, helper, and use of a helper's name. */
  readonly probes = new Map<Node, ProbeFlow>();
  /** For each `try` with a `catch`. */
  readonly attempts = new Map<Node, Attempt>();
  readonly breaks: TrimmedBreaks;
  readonly dropped: DroppedValues;
  readonly forms: StringForms;
  /** Expressions that print without an output tag. */
  private readonly printers = new Map<Node, OutputFlow>();
  private readonly helperUses: Set<Node>;
  /** One helper may call another, so all count as raw if one is. */
  private readonly helpersWrite: ProbeFlow['writes'];
  /** Where `break`, `continue` and `return` lead, by that word and a label. */
  private targets = new Map<string, ScopeFlow>();
  private attempt: Attempt | undefined;

  constructor(
    private readonly script: Script,
    private readonly names: Names,
    private readonly functions: MarkupFunctions,
  ) {
    this.breaks = new TrimmedBreaks(script, functions);
    this.dropped = new DroppedValues(script, names, functions);
    this.forms = new StringForms(names, new OwnVariables(script, names, functions));
    for (const { directive, usage, whole } of names.directives.values()) {
      if (usage === 'statement' && directive.prints)
        this.printers.set(whole, { kind: 'output', raw: directive.prints === 'raw', at: this.at(whole) });
    }
    for (const node of this.dropped.printed) {
      const call = this.forms.calleeName(node);
      this.printers.set(node, { kind: 'output', raw: false, call, isImplied: true, at: this.at(node) });
    }
    this.helperUses = new Set([...functions.helpers.values()].flatMap((uses) => uses ?? []));
    const writers = [...script.markup.keys(), ...names.directives.keys()];
    const isInHelper = (node: Node): boolean => functions.helpers.has(script.tree.enclosingFunction(node)!);
    this.helpersWrite = writers.some((node) => this.printsRaw(node) && isInHelper(node)) ? 'raw' : 'escaped';
    const { program } = script.tree;
    const body = this.scope(program, ['return'], () => this.control(program));
    this.root = { kind: 'document', body, at: script.sourceOffset(script.code.length) };
  }

  private build(node: Node | null | undefined): Flow {
    if (node == null) return NOTHING;
    const token = this.script.markup.get(node);
    if (token !== undefined) return this.markup(node, token);
    const output = this.printers.get(node);
    const flow = this.control(node);
    return output === undefined ? flow : sequence([flow, this.piece(node, output)]);
  }

  private control(node: Node): Flow {
    if (isFunction(node)) return this.function(node);
    switch (node.type) {
      case 'Program':
      case 'BlockStatement':
        return sequence([this.inOrder(node.body), this.breaks.atEnd.get(node) ?? NOTHING]);
      case 'IfStatement':
      case 'ConditionalExpression':
        return sequence([this.build(node.test), this.branch(node, [node.consequent, node.alternate])]);
      case 'LogicalExpression':
        return sequence([this.build(node.left), this.branch(node, [node.right, null])]);
      case 'ForStatement':
        return this.loop(node, node.init, [node.test], [node.update]);
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.loop(node, node.right, [node.left], []);
      case 'WhileStatement':
        return this.loop(node, null, [node.test], []);
      case 'DoWhileStatement':
        return this.loop(node, null, [], [node.test]);
      case 'SwitchStatement':
        return this.switch(node);
      case 'TryStatement':
        return this.try(node);
      case 'LabeledStatement':
        return this.scope(node, [`break ${node.label.name}`], () => this.build(node.body));
      case 'BreakStatement':
        return this.jump(node, node.label ? `break ${node.label.name}` : 'break');
      case 'ContinueStatement':
        return this.jump(node, node.label ? `continue ${node.label.name}` : 'continue');
      case 'ReturnStatement':
        return sequence([this.build(node.argument), this.jump(node, 'return')]);
      case 'ThrowStatement':
        return sequence([this.build(node.argument), { kind: 'stop' }]);
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return sequence([this.probe(node), this.inOrder(childrenOf(node))]);
      default:
        return this.helperUses.has(node) ? this.probe(node) : this.inOrder(childrenOf(node));
    }
  }

  private markup(statement: Node, { kind, text, at }: Token): Flow {
    if (kind === 'text') return this.piece(statement, { kind, text, at });
    const value = this.script.assignmentOf(statement).right;
    const call = value.type === 'CallExpression' ? this.forms.calleeName(value) : undefined;
    const output: OutputFlow = { kind: 'output', raw: kind === 'raw', call, forms: () => this.forms.of(value), at };
    if (this.script.dialect === 'ejs') Object.assign(output, { isEjs: true, addsBackslashes: addsBackslashes(text) });
    return sequence([this.build(value), this.piece(statement, output)]);
  }

  private piece(node: Node, piece: TextFlow | OutputFlow): Flow {
    this.pieces.set(node, piece);
    if (this.attempt === undefined) return piece;
    const after: ProbeFlow = { kind: 'probe', at: piece.at };
    this.attempt.probes.push(after);
    return sequence([piece, after]);
  }

  private function(node: FunctionNode): Flow {
    const at = this.at(node);
    const run = (): Flow => this.scope(node, ['return'], () => this.inOrder([...node.params, node.body]));
    if (!this.functions.bodies.has(node)) {
      const body = run();
      return sequence([this.probe(node), body === NOTHING ? NOTHING : { kind: 'loop', body, at }]);
    }
    const outer = this.attempt;
    this.attempt = undefined;
    const body = run();
    this.attempt = outer;
    return { kind: 'document', body, at };
  }

  private loop(
    node: Node & { body: Node },
    first: Node | null | undefined,
    before: Optional[],
    after: Optional[],
  ): Flow {
    const { tree } = this.script;
    const continues = ['continue'];
    for (let up = tree.parent(node); up.type === 'LabeledStatement'; up = tree.parent(up)) {
      continues.push(`continue ${up.label.name}`);
    }
    const start = this.build(first);
    const rounds = this.scope(node, ['break'], () => {
      const round = [
        this.inOrder(before),
        this.scope(node, continues, () => this.build(node.body)),
        this.inOrder(after),
      ];
      return { kind: 'loop', body: sequence(round), at: this.at(node) };
    });
    return sequence([start, rounds]);
  }

  /** Each case is entered by a jump to the end of a scope that holds the cases before it, so falling through is free. */
  private switch(node: acorn.SwitchStatement): Flow {
    const at = this.at(node);
    const tests = this.inOrder([node.discriminant, ...node.cases.map(({ test }) => test)]);
    const cases = this.scope(node, ['break'], () => {
      const arms: Flow[] = node.cases.some(({ test }) => !test) ? [] : [this.jump(node, 'break')];
      let flow: Flow = { kind: 'branch', arms, at };
      for (const clause of node.cases) {
        const entry: ScopeFlow = { kind: 'scope', body: flow, at: this.at(clause) };
        arms.push({ kind: 'jump', to: entry, at });
        flow = sequence([entry, this.inOrder(clause.consequent)]);
      }
      return flow;
    });
    return sequence([tests, cases]);
  }

  /** A `catch` starts where its `try` did: at run time the output is rolled back whenever that is in doubt. */
  private try(node: acorn.TryStatement): Flow {
    if (!node.handler) return this.inOrder([node.block, node.finalizer]);
    const start = this.probe(node);
    const outer = this.attempt;
    this.attempts.set(node, (this.attempt = { probes: [start], inner: [] }));
    outer?.inner.push(this.attempt);
    const attempt = this.build(node.block);
    this.attempt = outer;
    const either: Flow = { kind: 'branch', arms: [attempt, this.build(node.handler)], at: start.at };
    return sequence([start, either, this.build(node.finalizer)]);
  }

  private branch(node: Node, choices: Optional[]): Flow {
    const arms = choices.map((choice) => this.build(choice));
    return arms.every((arm) => arm === NOTHING) ? NOTHING : { kind: 'branch', arms, at: this.at(node) };
  }

  private scope(node: Node, jumps: string[], build: () => Flow): Flow {
    const scope: ScopeFlow = { kind: 'scope', body: NOTHING, at: this.at(node) };
    const outer = this.targets;
    this.targets = new Map([...outer, ...jumps.map((jump) => [jump, scope] as const)]);
    scope.body = build();
    this.targets = outer;
    return scope.body === NOTHING ? NOTHING : scope;
  }

  private jump(node: Node, target: string): Flow {
    return { kind: 'jump', to: this.targets.get(target)!, at: this.at(node) };
  }

  private probe(node: Node): ProbeFlow {
    const probe: ProbeFlow = { kind: 'probe', at: this.at(node) };
    if (this.printsRaw(node)) probe.writes = 'raw';
    else if (this.helperUses.has(node)) probe.writes = this.helpersWrite;
    this.probes.set(node, probe);
    return probe;
  }

  private printsRaw(node: Node): boolean {
    return this.script.markup.get(node)?.kind === 'raw' || this.names.directives.get(node)?.directive.prints === 'raw';
  }

  private inOrder(nodes: Optional[]): Flow {
    const flows: Flow[] = [];
    for (const node of nodes) flows.push((node && this.breaks.before.get(node)) ?? NOTHING, this.build(node));
    return sequence(flows);
  }

  private at(node: Node): number {
    return this.script.sourceOffset(node.start);
  }
}

type Optional = Node | null | undefined;
