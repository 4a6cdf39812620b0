import { blank, type CodeTag, findCodeTags, type Marks, type Token } from './code-tags.js';

/** A bracket that is open. */
export interface Bracket {
  mark: string;
  start: number;
  /** The name before it, such as `this.widget` or `if`. */
  head: string;
  /** Whether a `{` or `[` begins a value, and not a block or an index. */
  isValue: boolean;
  /** What it holds so far, split at its commas. A bracket that has been closed is its closing token alone. */
  items: Token[][];
}

/** A start or end tag of a widget or a slot. */
export interface ElementTag {
  kind: string;
  name: string;
  form: 'start' | 'end' | 'whole' | 'unfinished';
  isEnd: boolean;
  start: number;
  end: number;
  /** What follows its name, with its code blanked. */
  attributes: string;
}

/** It stands for code in markup. No pattern for a name matches it. */
export const CODE = '\0';

const PASSED_OVER = String.raw`<!--[^]*?(?:-->|$)|<(script|style|textarea|title)\b[^]*?(?:<\/\1|$)`;
const ATTRIBUTES = String.raw`(?:[^<>"'/]|\/(?!>)|"[^"]*(?:"|$)|'[^']*(?:'|$))*`;
const ELEMENT = new RegExp(
  String.raw`${PASSED_OVER}|<(\/?)(widget|slot):((?:[^\s"'<>=/\0]|\/(?![\s>]))*)(${ATTRIBUTES})(\/?>)?`,
  'gi',
);
const BEFORE_VALUE = /^(?:return|of|in|await|typeof|case)$/;

/** What is open at the end of some text: the start of a template, up to the cursor. */
export class Outline {
  readonly tags: CodeTag[];
  /** The text without its code. */
  readonly markup: string;
  readonly elementTags: ElementTag[] = [];
  /** The outermost one stands for the template itself. */
  readonly brackets: Bracket[] = [{ mark: '', start: -1, head: '', isValue: false, items: [[]] }];
  readonly elements: ElementTag[] = [];
  /** The calls of `beginWidget` that have no `endWidget` yet. */
  private readonly begun: Bracket[] = [];

  constructor(
    readonly text: string,
    readonly marks: Marks,
    hasElements: boolean,
  ) {
    this.tags = findCodeTags(text, marks);
    this.markup = blank(text, this.tags, CODE);
    for (const { tokens, isClosed, end, start } of this.tags) {
      const depth = this.brackets.length;
      this.item.push({ kind: 'sign', text: marks[0], start });
      for (const token of tokens) this.read(token);
      // Markup can follow only the start of a block, so any other bracket has been left open by mistake.
      const isLeft = ({ mark, isValue }: Bracket): boolean => mark !== '{' || isValue;
      while ((isClosed || end < text.length) && this.brackets.length > depth && isLeft(this.bracket))
        this.brackets.pop();
    }
    for (const match of hasElements ? this.markup.matchAll(ELEMENT) : []) this.readElement(match);
  }

  /** The tag of code that the text ends in. */
  get tag(): CodeTag | undefined {
    const last = this.tags.at(-1);
    return last?.isClosed === false && last.end === this.text.length ? last : undefined;
  }

  /** The tag of a widget or a slot that the text ends in. */
  get elementTag(): ElementTag | undefined {
    const last = this.elementTags.at(-1);
    return last?.form === 'unfinished' && last.end === this.text.length ? last : undefined;
  }

  /** The attribute whose value the text ends in, in any element. */
  get attribute(): { name: string; quote: string; start: number } | undefined {
    const from = this.markup.lastIndexOf('<');
    const all = [...this.markup.slice(from).matchAll(/([^\s"'<>=/]+)\s*=\s*("[^"]*"?|'[^']*'?|[^\s>]*)|>/g)];
    const [, name, value = ''] = all.at(-1) ?? [];
    const quote = /^["']/.exec(value)?.[0] ?? '';
    const isOpen = this.markup.endsWith(value) && !(quote && value.length > 1 && value.endsWith(quote));
    if (from === -1 || name === undefined || !isOpen || all.some(([each]) => each === '>')) return undefined;
    return { name, quote, start: this.text.length - value.length + quote.length };
  }

  get bracket(): Bracket {
    return this.brackets.at(-1)!;
  }

  /** The name of the widget whose body the text ends in. */
  get widget(): string | undefined {
    const calls = [...this.begun, ...this.brackets.filter(({ head }) => /^(?:this\.)?widget$/.test(head))];
    const tags = this.elements.filter(({ kind }) => kind === 'widget');
    const all = [...tags, ...calls.map(({ start, items }) => ({ start, name: stringIn(items[0]) }))];
    return all.sort((a, b) => a.start - b.start).at(-1)?.name;
  }

  private get item(): Token[] {
    return this.bracket.items.at(-1)!;
  }

  private read(token: Token): void {
    const { kind, text, start } = token;
    if (kind === 'comment') return;
    if (kind === 'open') {
      const before = this.item.at(-1);
      const afterSign = before?.kind === 'sign' && (text === '[' || !this.startsBlock(before));
      const isValue = before === undefined ? this.bracket.mark !== '{' : afterSign || BEFORE_VALUE.test(before.text);
      this.brackets.push({ mark: text, start, head: pathAtEnd(this.item), isValue, items: [[]] });
    } else if (kind === 'close' && this.brackets.length > 1) {
      const closed = this.brackets.pop()!;
      if (/^(?:this\.)?beginWidget$/.test(closed.head)) this.begun.push(closed);
      else if (/^(?:this\.)?endWidget$/.test(closed.head)) this.begun.pop();
      this.item.push(token);
    } else if (kind === 'sign' && text === ',') this.bracket.items.push([]);
    else this.item.push(token);
  }

  private startsBlock({ text, start }: Token): boolean {
    if (text === this.marks[0])
      return !/^[-_]?\s*[=~]/.test(this.text.slice(start + text.length, start + text.length + 8));
    return text === '=>' || text === ';' || (text === ':' && this.bracket.mark === '{' && !this.bracket.isValue);
  }

  private readElement({ 0: all, 2: slash, 3: kind, 4: name, 5: attributes, 6: ending, index }: RegExpExecArray): void {
    if (kind === undefined) return;
    const form = ending === undefined ? 'unfinished' : slash ? 'end' : ending === '>' ? 'start' : 'whole';
    const place = { start: index, end: index + all.length };
    const tag: ElementTag = {
      kind: kind.toLowerCase(),
      name: name!,
      form,
      isEnd: slash === '/',
      attributes: attributes!,
      ...place,
    };
    this.elementTags.push(tag);
    if (form === 'start') this.elements.push(tag);
    const open =
      form === 'end' ? this.elements.findLastIndex((each) => each.kind === tag.kind && each.name === name) : -1;
    if (open !== -1) this.elements.length = open;
  }
}

/** The dotted name that some tokens end with, such as `$page.settings`. It starts with a dot after any other value. */
export function pathAtEnd(tokens: readonly Token[]): string {
  let path = '';
  for (let index = tokens.length - 1; tokens[index]?.kind === 'word'; index -= 2) {
    path = tokens[index]!.text + path;
    if (!isDot(tokens[index - 1])) break;
    path = `.${path}`;
  }
  return path;
}

export function isDot(token: Token | undefined): boolean {
  return token?.text === '.' || token?.text === '?.';
}

/** The text of an argument that is one string. */
export function stringIn(item: readonly Token[] | undefined): string | undefined {
  const [{ kind, text, isUnfinished } = {} as Token, another] = item ?? [];
  return kind === 'string' && !isUnfinished && another === undefined ? unescape(text.slice(1, -1)) : undefined;
}

export function unescape(text: string): string {
  return text.replace(/\\(.)/g, (_, char: string) => (char === 'n' ? '\n' : char));
}
