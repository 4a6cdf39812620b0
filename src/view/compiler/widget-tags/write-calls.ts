import { parseExpressionAt } from 'acorn';
import { camelCase } from '../../../core/names.js';
import { suitsAnyElement } from '../../../html/global-attributes.js';
import type { EscapingRules } from '../../../html/rules.js';
import { literal } from '../emit/constants.js';
import type { Token } from '../syntax/parse.js';
import type { Element } from './find-elements.js';
import { type Attribute, type Expression, refuse, type WidgetTag } from './read-tag.js';

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const HOLDS_CODE = new Set(['script', 'json', 'trigger', 'handlers', 'style']);

/** The name in a widget's `as`. */
export function constantOf({ kind, attributes }: WidgetTag): string | undefined {
  const attribute = kind === 'widget' ? attributes.find(named('as')) : undefined;
  if (attribute === undefined) return undefined;
  const name = plainText(attribute)?.trim() ?? '';
  if (IDENTIFIER.test(name)) return name;
  throw refuse('"as" names a constant for the widget, such as as="form". It cannot be computed.', attribute.at);
}

/** Writes the calls that one element stands for. Their names start with `$$`, so no variable can hide them. */
export class CallWriter {
  private tokens: Token[] = [];

  constructor(
    private readonly element: Element,
    /** Whether its `as` needs a block of its own, since another tag has the same. */
    private readonly isBlock: boolean,
    private readonly rules: EscapingRules,
  ) {}

  start(): Token[] {
    const { open, close } = this.element;
    this.tokens = [];
    checkNames(open);
    if (open.kind === 'slot') this.startSlot(open);
    else this.startWidget(open);
    if (close === undefined && (open.kind === 'slot' || constantOf(open) !== undefined)) this.writeEnd(open.start);
    return this.tokens;
  }

  end(): Token[] {
    this.tokens = [];
    this.writeEnd(this.element.close!.start);
    return this.tokens;
  }

  private startWidget(tag: WidgetTag): void {
    const { name, form, attributes, start } = tag;
    const constant = constantOf(tag);
    const as = attributes.find(named('as'));
    if (this.isBlock) this.write('{', start);
    if (as !== undefined) this.write(`const ${constant}=`, as.at);
    this.write(`$$${form === 'whole' && as === undefined ? 'widget' : 'beginWidget'}(${literal(name)}`, start);
    this.writeProps(attributes.filter((each) => each !== as));
    this.write(');', start);
  }

  private startSlot({ name, attributes, start }: WidgetTag): void {
    const parameters = attributes.find(named('let'));
    this.write(`$$slot(${literal(name)}`, start);
    this.writeProps(attributes.filter((each) => each !== parameters));
    this.write(`,${this.element.awaits ? 'async' : ''}(`, start);
    if (parameters !== undefined) this.writeParameters(parameters);
    this.write(')=>{', start);
  }

  private writeEnd(at: number): void {
    this.write(this.element.open.kind === 'slot' ? '});' : `$$endWidget();${this.isBlock ? '}' : ''}`, at);
  }

  private writeParameters(attribute: Attribute): void {
    const written = attribute.value === undefined ? '' : plainText(attribute);
    const hasBraces = written?.trimStart().startsWith('{');
    if (written === undefined || !isParameter(hasBraces ? written : `{${written}\n}`))
      throw refuse(
        '"let" lists the names that the widget passes to this slot, such as let="row, index".',
        attribute.at,
      );
    if (!hasBraces) this.write('{', attribute.at);
    this.copy({ code: written, at: attribute.valueAt });
    if (!hasBraces) this.write('}', attribute.at);
  }

  private writeProps(attributes: WidgetTag['attributes']): void {
    const { kind } = this.element.open;
    if (attributes.length === 0) return;
    this.write(',{', attributes[0]!.at);
    attributes.forEach((attribute, index) => {
      const comma = index === 0 ? '' : ',';
      if ('code' in attribute) return this.writeExpression(`${comma}...$$spread(`, attribute, ')');
      // Only a widget's class can tell a prop from an attribute, so its names stay as they are written.
      const name =
        kind === 'slot' && !/^(?:data|aria)-/.test(attribute.name) ? camelCase(attribute.name) : attribute.name;
      const key = name === '__proto__' ? `[${literal(name)}]` : IDENTIFIER.test(name) ? name : literal(name);
      this.write(`${comma}${key}:`, attribute.at);
      this.writeValue(attribute);
    });
    this.write('}', attributes[0]!.at);
  }

  private writeValue({ name, value, at }: Attribute): void {
    if (value === undefined) return this.write('true', at);
    const outputs = value.filter((part) => typeof part !== 'string');
    if (value.length === 1 && outputs.length === 1) return this.writeExpression('', outputs[0]!, '');

    const texts = [''];
    for (const part of value) texts.push(typeof part === 'string' ? texts.pop()! + part : '');
    if (this.holdsCode(name)) {
      this.write(`$$code(${literal(name)},[${texts.map(literal).join()}]`, at);
      for (const output of outputs) this.writeExpression(',', output, '');
    } else if (outputs.length > 0) {
      this.write(`$$${name === 'class' ? 'classes' : 'text'}(${literal(texts[0]!)}`, at);
      outputs.forEach((output, index) => {
        this.writeExpression(',', output, texts[index + 1] === '' ? '' : `,${literal(texts[index + 1]!)}`);
      });
    } else return this.write(literal(texts[0]!), at);
    this.write(')', at);
  }

  private holdsCode(name: string): boolean {
    const mayFallThrough = this.element.open.kind === 'widget' && suitsAnyElement(name);
    return mayFallThrough && HOLDS_CODE.has(this.rules.typeOf('', name.toLowerCase()));
  }

  private writeExpression(before: string, expression: Expression, after: string): void {
    this.write(`${before}(`, expression.at);
    this.copy(expression);
    this.write(`)${after}`, expression.at);
  }

  private write(text: string, at: number): void {
    this.tokens.push({ kind: 'code', text, at, isGenerated: true });
  }

  private copy({ code, at }: Expression): void {
    this.tokens.push({ kind: 'code', text: code, at });
  }
}

function named(name: string): (attribute: Attribute | Expression) => attribute is Attribute {
  return (attribute): attribute is Attribute => 'name' in attribute && attribute.name === name;
}

function plainText({ value }: Attribute): string | undefined {
  return value?.every((part) => typeof part === 'string') ? value.join('') : undefined;
}

function checkNames({ kind, attributes }: WidgetTag): void {
  const seen = new Map<string, string>();
  for (const attribute of attributes) {
    if ('code' in attribute) continue;
    const { name, at } = attribute;
    const earlier = seen.get(camelCase(name));
    const spelling = earlier === name ? '' : `, once as "${earlier}"`;
    if (earlier !== undefined) throw refuse(`"${name}" is given twice${spelling}. Remove one.`, at);
    if (kind === 'widget' && name === 'let')
      throw refuse('"let" belongs on a slot. Put the markup that needs these names in <slot:name let="…">.', at);
    seen.set(camelCase(name), name);
  }
}

function isParameter(pattern: string): boolean {
  const code = `(${pattern}\n)=>{}`;
  try {
    const node = parseExpressionAt(code, 0, { ecmaVersion: 2024, sourceType: 'module' });
    const [only, another] = node.type === 'ArrowFunctionExpression' && node.end === code.length ? node.params : [];
    return only?.type === 'ObjectPattern' && another === undefined;
  } catch {
    return false;
  }
}
