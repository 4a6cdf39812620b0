import type MagicString from 'magic-string';
import { createAttrs } from '../../../html/attributes.js';
import type { EscapingOptions, Step } from '../../../html/context/flow.js';
import { takesAttributes } from '../../../html/escapers/names.js';
import type { Report } from '../../../html/output.js';
import { EscapingRules } from '../../../html/rules.js';
import { Gap, type PartCall, PartPrinter } from '../../parts/part-printer.js';
import { type Constants, literal } from './constants.js';
import type { OutputEmitter } from './emit-output.js';
import { literalOf, propertiesOf } from '../analysis/part-calls.js';
import type { Names } from '../analysis/scope.js';
import type { Node } from '../syntax/syntax-tree.js';

/** Each combination of states has a plan of its own. */
const MOST_STATES = 10;

/** A name that is printed as it is written, and whose value means the same whatever the other attributes are. */
const STANDS_ALONE = /^(?!(?:data|aria|content|http-equiv|src)$)[a-z][a-z\d-]*$/;

/** An output whose value is a call of `$part`. */
export interface PartOutput {
  /** Where its statement starts, and the assignment that it is. */
  start: number;
  assignment: Node & { type: 'AssignmentExpression' };
  steps: Step[];
  at: number;
  /** Whether more markup follows, so that text may stay held. */
  moreFollows: boolean;
}

/** Compiles `<%= $part(…) %>` in a tag to text that is decided once for each theme. `parts/part-printer.ts` says how. */
export class PartEmitter {
  private escaping: Pick<PartCall, 'attrs' | 'rules'> | undefined;

  constructor(
    private readonly code: MagicString,
    private readonly constants: Constants,
    private readonly output: OutputEmitter,
    private readonly names: Names,
    private readonly options: EscapingOptions,
    private readonly reporter: (at: number) => Report,
  ) {}

  /** Returns false for any other output, and for a call whose shape is not written out. That one runs as a function. */
  emit(part: PartOutput, visit: (node: Node) => void): boolean {
    const { start, assignment, at, moreFollows } = part;
    const call = this.read(part);
    if (call === undefined || assignment.right.type !== 'CallExpression') return false;
    const [, own, states, ...given] = assignment.right.arguments;
    const gaps = Object.keys(call.own).filter((name) => call.own[name] instanceof Gap);
    if (gaps.length === 0 && call.changing.length === 0 && given.length === 0) {
      this.output.holdPart(call);
      this.code.update(start, assignment.end, (moreFollows ? '' : this.output.flush().join()) || '0');
      return true;
    }

    const [calls, before] = this.output.takeText();
    const printer = this.constants.name(new PartPrinter(before, call), 'part');
    const values = gaps.map((name) => `$$v[${literal(name)}]`).join();
    const bits = call.changing.map((name, index) => `($$v[${literal(name)}]?${1 << index}:0)`).join('|');
    const pieces: (string | Node)[] = [
      [...calls, `$$f.at=${at}`, `${printer}.print($$f,`].join(),
      ...(gaps.length === 0 ? ['void 0,'] : ['($$v=', own!, `,[${values}]),`]),
      ...(bits === '' ? ['0'] : ['($$v=', states!, `,${bits})`]),
      ...given.flatMap((node) => [',(', node, ')']),
      ')',
    ];
    // The arguments that are kept stay where they are, so that an error in one is located.
    let [from, text] = [start, ''];
    for (const piece of pieces) {
      if (typeof piece === 'string') text += piece;
      else {
        this.code.update(from, piece.start, text);
        visit(piece);
        [from, text] = [piece.end, ''];
      }
    }
    this.code.update(from, assignment.end, text);
    return true;
  }

  private read({ assignment: { right: node }, steps, at }: PartOutput): PartCall | undefined {
    if (node.type !== 'CallExpression' || !this.names.isPart(node.callee)) return undefined;
    const [step, ...others] = steps;
    if (step?.kind !== 'value' || others.length > 0 || typeof step.escape === 'string') return undefined;
    if (!takesAttributes(step.escape) || node.arguments.length > 5) return undefined;
    if (node.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;

    const [first, second, third] = node.arguments;
    const [name] = (first && literalOf(first)) ?? [];
    const [attributes, flags] = [propertiesOf(second), propertiesOf(third)];
    if (typeof name !== 'string' || name === '' || attributes === undefined || flags === undefined) return undefined;

    let gaps = 0;
    const own = Object.fromEntries(
      [...attributes].map(([key, value]) => [key, (literalOf(value) ?? [new Gap(gaps++)])[0]]),
    );
    const changing = [...flags.keys()].filter((key) => literalOf(flags.get(key)!) === undefined);
    const states = Object.fromEntries([...flags].map(([key, value]) => [key, literalOf(value)?.[0]]));
    if (changing.includes('live') || changing.length > MOST_STATES) return undefined;
    if (gaps > 0 && !Object.keys(own).every((key) => STANDS_ALONE.test(key))) return undefined;

    this.escaping ??= { attrs: createAttrs(this.options), rules: new EscapingRules(this.options) };
    return { name, own, states, changing, ...this.escaping, escape: step.escape, report: this.reporter(at) };
  }
}
