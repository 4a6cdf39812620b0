import { Tokenizer } from 'htmlparser2';
import type { Flow, OutputFlow, TextFlow } from '../../../html/context/flow.js';
import { words } from '../../../html/elements.js';
import type { Literal } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';
import type { Mark } from './pairs.js';

export const VOID = words('area base br col embed hr img input link meta param source track wbr');

const END_IS_OPTIONAL = words(
  'body caption colgroup dd dt head html li optgroup option p rp rt tbody td tfoot th thead tr',
);

/** Stands for an output. It starts with a letter, so that `<<%= tag %>>` is a tag. */
export const VALUE = 'x\0';

export interface Attribute {
  name: string;
  /** With `VALUE` for each output. */
  value: string;
  at: number;
  firstOutput?: OutputFlow;
}

export interface StartTag {
  name: string;
  at: number;
  attributes: Attribute[];
}

/** A template's tags and fixed ids, by the piece of text that each is in. */
export interface Tags {
  marks: Map<Flow, Mark[]>;
  ids: Map<Flow, Literal[]>;
  starts: StartTag[];
}

interface Piece {
  flow: TextFlow | OutputFlow;
  start: number;
  end: number;
}

/** Reads all the branches one after another. Gives undefined if that makes no sense, as when two each start a tag. */
export function readTags({ flow, syntax }: ViewFile): Tags | undefined {
  const texts = [...flow.pieces.values()].filter((piece) => piece.kind === 'text');
  // In `<li<%= attributes %>>` the name is whole. It is not in `<h<%= level %>>`, as the end tag shows.
  const computed = new Set(texts.map(({ text }) => /<\/([\w-]+)$/.exec(text)?.[1]));
  let name: string | undefined;
  let text = '';
  const pieces = [...flow.pieces.values()]
    .sort((a, b) => a.at - b.at)
    .map((piece): Piece => {
      const start = text.length;
      text += piece.kind === 'text' ? piece.text : name && !computed.has(name) ? ` ${VALUE}` : VALUE;
      name = piece.kind === 'text' ? /<([a-z][\w-]*)$/i.exec(piece.text)?.[1] : undefined;
      return { flow: piece, start, end: text.length };
    });
  const reader = new TagReader(text, pieces, syntax === 'xml');
  const callbacks = new Proxy(reader, {
    get: (_, name) => (Reflect.get(reader, name) as (() => void) | undefined)?.bind(reader) ?? ignore,
  });
  const tokenizer = new Tokenizer({ xmlMode: syntax === 'xml', decodeEntities: false }, callbacks as never);
  tokenizer.write(text);
  tokenizer.end();
  return reader.isConfused ? undefined : reader;
}

function ignore(): void {}

class TagReader implements Tags {
  readonly marks = new Map<Flow, Mark[]>();
  readonly ids = new Map<Flow, Literal[]>();
  readonly starts: StartTag[] = [];
  isConfused = false;
  private tag = { name: '', start: 0 };
  private attribute = { name: '', start: 0, value: '' };
  /** The open elements that change between HTML and SVG or MathML. */
  private readonly namespaces: string[] = [];

  constructor(
    private readonly text: string,
    private readonly pieces: Piece[],
    private readonly isXml: boolean,
  ) {}

  isInForeignContext(): boolean {
    return this.isXml || ['svg', 'math'].includes(this.namespaces.at(-1) ?? '');
  }

  onopentagname(start: number, end: number): void {
    this.tag = { name: this.nameAt(start, end), start: start - 1 };
    this.starts.push({ name: this.tag.name, at: this.sourceOffset(start - 1), attributes: [] });
  }

  onopentagend(): void {
    const { name, start } = this.tag;
    if (this.isXml || !VOID.has(name)) this.mark('start', name, start);
    if (['svg', 'math', 'foreignobject'].includes(name)) this.namespaces.push(name);
  }

  /** In HTML, `<div />` is only a start tag. */
  onselfclosingtag(): void {
    if (!this.isInForeignContext() && !['svg', 'math'].includes(this.tag.name)) this.onopentagend();
  }

  onclosetag(start: number, end: number): void {
    const name = this.nameAt(start, end);
    if (this.namespaces.at(-1) === name) this.namespaces.pop();
    this.mark('end', name, start - 2);
  }

  onattribname(start: number, end: number): void {
    this.attribute = { name: this.nameAt(start, end), start, value: '' };
  }

  onattribdata(start: number, end: number): void {
    this.attribute.value += this.text.slice(start, end);
  }

  onattribend(_quote: number, end: number): void {
    const { name, start, value } = this.attribute;
    const output = value.includes(VALUE) ? this.pieceAt(this.text.indexOf(VALUE, start + name.length)).flow : undefined;
    const firstOutput = output?.kind === 'output' ? output : undefined;
    this.starts.at(-1)?.attributes.push({ name, value, at: this.sourceOffset(start), firstOutput });
    if (name !== 'id' || value === '' || this.isXml) return;
    const piece = this.pieceAt(start);
    if (end <= piece.end) file(this.ids, piece, { text: value, at: piece.flow.at + start - piece.start });
  }

  private nameAt(start: number, end: number): string {
    const name = this.text.slice(start, end);
    this.isConfused ||= name.includes('<');
    return this.isXml ? name : name.toLowerCase();
  }

  private mark(role: Mark['role'], name: string, start: number): void {
    const piece = this.pieceAt(start);
    // A name that is not all in one piece is computed.
    if (start + (role === 'start' ? 1 : 2) + name.length > piece.end) return;
    const mayStayOpen = !this.isXml && END_IS_OPTIONAL.has(name);
    file(this.marks, piece, { role, name, at: piece.flow.at + start - piece.start, mayStayOpen });
  }

  private sourceOffset(offset: number): number {
    const { flow, start } = this.pieceAt(offset);
    return flow.at + (flow.kind === 'text' ? offset - start : 0);
  }

  private pieceAt(offset: number): Piece {
    let [low, high] = [0, this.pieces.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.pieces[middle]!.end <= offset) low = middle + 1;
      else high = middle;
    }
    return this.pieces[low]!;
  }
}

function file<T>(lists: Map<Flow, T[]>, { flow }: Piece, item: T): void {
  if (!lists.get(flow)?.push(item)) lists.set(flow, [item]);
}
