import type { CallExpression, Identifier, NewExpression } from 'acorn';
import { type Blank, type Form, isOnly } from '../../../html/context/forms.js';
import type { Assignments, OwnVariables, Results } from './own-variables.js';
import type { Names } from './scope.js';
import { memberName, type Node } from '../syntax/syntax-tree.js';

/** Past these, the rest of an expression counts as a value, so that the work stays linear. */
export const DEEPEST = 64;
const MOST_FORMS = 64;
const MOST_PARTS = 64;
const LONGEST_TEXT = 2_000;

const VALUE: Blank = { is: 'value' };
const SCALAR: Blank = { is: 'scalar' };
const MORE: Blank = { is: 'more' };

const RESULTS = new Map<string | undefined, Blank['is']>([
  ['encodeURIComponent', 'encoded'],
  ['encodeURI', 'encoded'],
  ['JSON.stringify', 'json'],
]);

/** Reads the author's own strings in an expression: through conditions, concatenation, template literals, variables and functions. */
export class StringForms {
  private readonly stored = new Map<Assignments | Results, Form[]>();

  constructor(
    private readonly names: Names,
    readonly variables: OwnVariables,
  ) {}

  /** Every way in which an expression can turn out. */
  of(node: Node, depth = 0): Form[] {
    if (depth > DEEPEST) return [[MORE]];
    const of = (inner: Node): Form[] => this.of(inner, depth + 1);
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'string' ? own(node.value) : [[node.regex ? VALUE : SCALAR]];
      case 'TemplateLiteral':
        return node.expressions.reduce(
          (forms, value, index) => join(join(forms, of(value)), own(node.quasis[index + 1]!.value.cooked!)),
          own(node.quasis[0]!.value.cooked!),
        );
      case 'BinaryExpression':
        return node.operator === '+' ? join(of(node.left), of(node.right)) : [[VALUE]];
      case 'ConditionalExpression':
        return either([...of(node.consequent), ...of(node.alternate)]);
      case 'LogicalExpression': {
        if (node.operator === '&&') return either([[{ is: 'falsy' }], ...of(node.right)]);
        const kept = of(node.left).filter(
          (form) => node.operator === '??' || (form.length > 0 && !isOnly(form, 'falsy')),
        );
        return either([...kept, ...of(node.right)]);
      }
      case 'Identifier':
        return this.ofName(node, depth);
      case 'CallExpression':
      case 'NewExpression':
        return this.ofCall(node, depth);
      default:
        return [[VALUE]];
    }
  }

  /** What an expression is a call of, if that has a plain name that the template does not declare. */
  calleeName(node: Node): string | undefined {
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined;
    const { callee } = node;
    const root = callee.type === 'MemberExpression' ? callee.object : callee;
    if (root.type !== 'Identifier' || !this.names.free.has(root)) return undefined;
    // To the analyser, a part is so many attributes.
    if (this.names.isPart(callee)) return '$attrs';
    return root === callee ? root.name : `${root.name}.${memberName(callee)}`;
  }

  private resultOf(node: CallExpression | NewExpression, depth: number): Blank['is'] {
    const name = this.calleeName(node);
    if (node.type === 'NewExpression') return name === 'URLSearchParams' ? name : 'value';
    const { callee } = node;
    const method = memberName(callee);
    const subject = callee.type === 'MemberExpression' ? callee.object : node.arguments[0];
    if (subject !== undefined && (method === 'toString' || name === 'String')) {
      if (this.of(subject, depth + 1).every((form) => isOnly(form, 'URLSearchParams'))) return 'query';
    }
    if (method !== 'join') return RESULTS.get(name) ?? 'value';
    const [each] = subject?.type === 'CallExpression' && memberName(subject.callee) === 'map' ? subject.arguments : [];
    return each?.type === 'Identifier' && each.name === 'encodeURIComponent' ? 'encoded' : 'joined';
  }

  private ofCall(call: CallExpression | NewExpression, depth: number): Form[] {
    const results = this.variables.resultsOf(call);
    if (results === undefined) return [[{ is: this.resultOf(call, depth) }]];
    return this.store(results, () => [
      ...this.ofAll(results.returned, depth),
      ...(results.mayBeUndefined ? [[SCALAR]] : []),
    ]);
  }

  private ofName(name: Identifier, depth: number): Form[] {
    const variable = this.variables.assignmentsOf(name);
    if (variable === undefined) return [[name.name === 'undefined' ? SCALAR : VALUE]];
    return this.store(variable, () => {
      const { declarator, assigned, appended } = variable;
      const forms = [
        ...(declarator.init ? this.ofAll([declarator.init], depth) : [[SCALAR]]),
        ...this.ofAll(assigned, depth),
      ];
      return appended.length === 0 ? forms : [...join(forms, [[MORE]]), ...join([[MORE]], this.ofAll(appended, depth))];
    });
  }

  private ofAll(nodes: Node[], depth: number): Form[] {
    return nodes.flatMap((node) => this.of(node, depth + 1));
  }

  /** Reads a variable or a function once. */
  private store(source: Assignments | Results, read: () => Form[]): Form[] {
    let forms = this.stored.get(source);
    if (forms === undefined) {
      // This is what it is to an expression of its own that uses it.
      this.stored.set(source, [[MORE]]);
      forms = either(read().map((form) => (isOnly(form, 'json') ? [{ is: 'storedJson' }] : form)));
      this.stored.set(source, forms);
    }
    return forms;
  }
}

function own(text: string): Form[] {
  return [text === '' ? [] : [text]];
}

function either(forms: Form[]): Form[] {
  const distinct = [...new Map(forms.map((form) => [JSON.stringify(form), form])).values()];
  return distinct.length > MOST_FORMS ? [...distinct.slice(0, MOST_FORMS - 1), [MORE]] : distinct;
}

function join(starts: Form[], ends: Form[]): Form[] {
  // Once it is joined to a string, `false` or `null` is text like any other.
  const asText = (part: string | Blank): string | Blank =>
    typeof part === 'string' ? part : part.is === 'falsy' ? { is: 'falsyText' } : part.is === 'scalar' ? VALUE : part;
  const isTooLong = (form: Form): boolean =>
    form.length > MOST_PARTS || form.some((part) => typeof part === 'string' && part.length > LONGEST_TEXT);
  const joined =
    starts.length * ends.length > MOST_FORMS
      ? [...starts.map((start) => [...start, MORE]), ...ends.map((end) => [MORE, ...end])]
      : starts.flatMap((start) => ends.map((end) => [...start, ...end]));
  return either(joined.map((form) => (isTooLong(form) ? [MORE] : form.map(asText))));
}
