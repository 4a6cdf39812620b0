export interface Token {
  /** The pieces of a template literal with `${…}` in it count as an opening bracket, commas and a closing bracket. */
  kind: 'word' | 'string' | 'open' | 'close' | 'sign' | 'comment';
  text: string;
  start: number;
  /** Whether a string or a comment lacks its end. */
  isUnfinished?: boolean;
}

export interface CodeTag {
  start: number;
  end: number;
  isClosed: boolean;
  tokens: Token[];
}

export type Marks = readonly [open: string, close: string];

const SIGNS = /[-_]?\s*[=~]?/y;
const WORD = /[\p{ID_Continue}$]+/uy;
const SIGN = /=>|\?\?|\?\.(?!\d)|\.\.\.|[^]/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//y;
const LITERAL_PIECE = /[`}](?:\\[^]|\$(?!\{)|[^\\`$])*(`|\$\{)?/y;
const QUOTED = /(['"])(?:\\[^]|(?!\1)[^\\\n])*(\1)?/y;
/** What is surely markup, and so shows that the tag before it was never closed. */
const MARKUP = /<\/[a-z]|\n[ \t]*<[a-z!]/iy;

/** Finds a template's tags and splits their code. Unlike the compiler, it takes any text, however unfinished. */
export function findCodeTags(text: string, marks: Marks): CodeTag[] {
  const tags: CodeTag[] = [];
  for (let start = text.indexOf(marks[0]); start !== -1; start = text.indexOf(marks[0], tags.at(-1)!.end))
    tags.push(new TagReader(text, marks, start).read());
  return tags;
}

/** The text with each of these stretches filled, so that all else keeps its line and column. */
export function blank(text: string, stretches: { start: number; end: number }[], filler = ' '): string {
  let result = '';
  for (const { start, end } of stretches)
    result += text.slice(result.length, start) + text.slice(start, end).replace(/[^\n]/g, filler);
  return result + text.slice(result.length);
}

class TagReader {
  private readonly tokens: Token[] = [];
  /** For each open brace, whether it is a template literal's. */
  private readonly braces: boolean[] = [];
  private index: number;

  constructor(
    private readonly text: string,
    private readonly marks: Marks,
    private readonly start: number,
  ) {
    this.index = start + marks[0].length;
  }

  read(): CodeTag {
    const { text, start, tokens } = this;
    const [open, close] = this.marks;
    // EJS writes a note as `<%#`, and the opening mark itself as `<%%`.
    if (text[this.index] === '%') return { start, end: this.index + 1, isClosed: true, tokens };
    if (text[this.index] === '#') this.add('comment', this.upToClose(text.slice(this.index)), true);
    else this.index += this.peek(SIGNS)![0].length;
    const canReopen = !/^[{[(]+$/.test(open);
    while (this.index < text.length && !this.peek(MARKUP) && !(canReopen && text.startsWith(open, this.index))) {
      const closer = this.index + Number('-_'.includes(text[this.index]!));
      if (text.startsWith(close, closer) && (canReopen || !this.braces.includes(true)))
        return { start, end: closer + close.length, isClosed: true, tokens };
      if (text[this.index]!.trim() === '') this.index++;
      else this.readToken(text[this.index]!);
    }
    return { start, end: this.index, isClosed: false, tokens };
  }

  private readToken(char: string): void {
    const { text, index } = this;
    if (char === '`' || (char === '}' && this.braces.pop())) return this.readLiteral(char === '`');
    if (char === '{') this.braces.push(false);
    if ('([{'.includes(char)) return this.add('open', char);
    if (')]}'.includes(char)) return this.add('close', char);
    const quoted = this.peek(QUOTED);
    if (quoted) return this.add('string', quoted[2] ? quoted[0] : this.upToClose(quoted[0]), !quoted[2]);
    if (text.startsWith('//', index)) return this.add('comment', this.upToClose(this.peek(/.*/y)![0]), true);
    if (text.startsWith('/*', index)) {
      const end = text.indexOf('*/', index + 2);
      return this.add(
        'comment',
        end === -1 ? this.upToClose(text.slice(index)) : text.slice(index, end + 2),
        end === -1,
      );
    }
    const word = this.peek(WORD)?.[0];
    if (word !== undefined) return this.add('word', word);
    const pattern = /^(?:open|sign)$/.test(this.tokens.at(-1)?.kind ?? 'open') ? this.peek(PATTERN)?.[0] : undefined;
    this.add(pattern === undefined ? 'sign' : 'comment', pattern ?? this.peek(SIGN)![0]);
  }

  private readLiteral(isFirst: boolean): void {
    const [piece, ending] = this.peek(LITERAL_PIECE)!;
    if (ending === undefined) return this.add('string', this.upToClose(piece), true);
    if (ending === '`') return this.add(isFirst ? 'string' : 'close', piece);
    this.braces.push(true);
    this.tokens.push({ kind: isFirst ? 'open' : 'sign', text: isFirst ? '${' : ',', start: this.index });
    this.index += piece.length;
  }

  private upToClose(text: string): string {
    return text.split(this.marks[1], 1)[0]!;
  }

  private add(kind: Token['kind'], text: string, isUnfinished = false): void {
    this.tokens.push({ kind, text, start: this.index, isUnfinished });
    this.index += text.length;
  }

  private peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.index;
    return pattern.exec(this.text);
  }
}
