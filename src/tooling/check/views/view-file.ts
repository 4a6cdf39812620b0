import type { CallExpression } from 'acorn';
import { MullionError } from '../../../core/errors.js';
import type { Syntax } from '../../../html/context/flow.js';
import { FlowBuilder } from '../../../view/compiler/analysis/flow.js';
import { MarkupFunctions } from '../../../view/compiler/analysis/markup-functions.js';
import { Names } from '../../../view/compiler/analysis/scope.js';
import type { Script } from '../../../view/compiler/syntax/script.js';
import type { Node, SyntaxTree } from '../../../view/compiler/syntax/syntax-tree.js';
import { readScript } from '../../../view/compiler/widget-tags/read-script.js';
import { errors as viewErrors } from '../../../view/errors.js';
import type { Source } from '../../../view/compiler/source.js';
import type { Template } from '../../../view/files/template.js';
import { isCodeFile } from '../../../view/files/view-endings.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import { NO_DATA, type Reference } from '../reference.js';
import { findBodies } from '../slots/widget-bodies.js';
import { Declaration } from './declaration.js';
import { Reads } from './reads.js';
import { findReferences } from './references.js';
import { findRouteValues } from './route-values.js';

/** The checks, and TypeScript's own, follow a program's nesting on the stack. */
const DEEPEST = 400;

/** A template that compiles, with all that can be told from its own text. */
export class ViewFile {
  readonly source: Source;
  readonly syntax: Syntax;
  /** Whether it is a script or a stylesheet that a `.ejs` view includes. */
  readonly isCode: boolean;
  readonly script: Script;
  readonly names: Names;
  readonly functions: MarkupFunctions;
  readonly flow: FlowBuilder;
  readonly declaration: Declaration;
  readonly reads: Reads;
  readonly references: Map<CallExpression, Reference>;
  /** The routes that it gives as values, in place of URLs. */
  readonly routeValues: Reference;

  constructor({ source, syntax, options }: Pick<Template, 'source' | 'syntax' | 'options'>, script: Script) {
    this.source = source;
    this.syntax = syntax;
    this.isCode = options.within !== undefined || isCodeFile(source.file);
    this.script = script;
    const names = (this.names = new Names(script, options));
    this.functions = new MarkupFunctions(script, names);
    this.flow = new FlowBuilder(script, names, this.functions);
    this.declaration = new Declaration(script);
    this.reads = new Reads(script, names, options);
    this.references = findReferences(script, names, source);
    this.routeValues = { kind: 'route', source, names: findRouteValues(this, options), data: NO_DATA };
    for (const [call, body] of findBodies(this)) this.references.get(call)!.body = body;
  }
}

/** An editor checks many times over, and keeps a template for as long as its text is the same. */
const analysed = new WeakMap<Template, ViewFile>();

/** Reads each template once, and reports those that do not compile. */
export class ViewFiles {
  private readonly files = new Map<string, ViewFile | undefined>();

  /** A `draft` takes the place of its file. */
  constructor(
    private readonly findings: Findings,
    draft?: ViewFile,
  ) {
    if (draft !== undefined) this.files.set(draft.source.file, draft);
  }

  of(template: Template): ViewFile | undefined {
    const { file } = template.source;
    if (!this.files.has(file)) this.files.set(file, this.read(template));
    return this.files.get(file);
  }

  has(file: string): boolean {
    return this.files.has(file);
  }

  /** How many of the site's own were read, whether or not they compile. */
  get count(): number {
    return [...this.files.keys()].filter((file) => this.findings.owns(file)).length;
  }

  /** Whether all that were read compile. If one does not, what it would have used is not known. */
  get areWhole(): boolean {
    return ![...this.files.values()].includes(undefined);
  }

  /** The site's own that compile, and whose findings are wanted. */
  own(): ViewFile[] {
    return [...this.files].flatMap(([file, view]) => (view && this.findings.wants(file) ? view : []));
  }

  private read(template: Template): ViewFile | undefined {
    try {
      void template.compiled;
    } catch (error) {
      const problem = error instanceof MullionError ? error : viewErrors.MULLION_RUNTIME(String(error));
      this.findings.error(problem, template.source, template.offsetOf(error) ?? 0);
      return undefined;
    }
    for (const { error, at } of template.compiled.mistakes) this.findings.error(error, template.source, at);
    const view = analysed.get(template) ?? this.analyse(template);
    for (const [problem, at] of view?.declaration.problems ?? []) this.findings.error(problem, template.source, at);
    return view;
  }

  private analyse(template: Template): ViewFile | undefined {
    const { source, syntax, options } = template;
    const script = readScript(source, syntax, options);
    const deep = findTooDeep(script.tree);
    if (deep !== undefined) {
      this.findings.warn(errors.MULLION_TOO_DEEP_TO_CHECK(DEEPEST), source, script.sourceOffset(deep.start));
      return undefined;
    }
    const view = new ViewFile(template, script);
    analysed.set(template, view);
    return view;
  }
}

/** In a flow, each case of a switch is inside those that follow it, though such a level takes less stack. */
function findTooDeep(tree: SyntaxTree): Node | undefined {
  const depths = new Map<Node, number>();
  return tree.nodes.find((node) => {
    const depth = (depths.get(tree.parent(node)) ?? 0) + (node.type === 'SwitchStatement' ? node.cases.length / 3 : 1);
    depths.set(node, depth);
    return depth > DEEPEST;
  });
}
