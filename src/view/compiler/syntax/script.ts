import * as acorn from 'acorn';
import { causedBy, MullionError } from '../../../core/errors.js';
import { errors as htmlErrors } from '../../../html/errors.js';
import { at, errors } from '../errors.js';
import { MAX_MISTAKES, MAX_NESTING, MAX_TOKENS } from '../limits.js';
import type { Dialect } from '../vocabulary.js';
import type { Token, TrimmedBreak } from './parse.js';
import { type Node, SyntaxTree } from './syntax-tree.js';

/** Stands for a piece of markup: `$$;` for text, and `$$=value;` for an output. */
export const PLACEHOLDER = '$$';

const ONLY_CONTINUES = /^(?:else|catch|finally)\b/;
const STARTS_CASE = /^(?:case\b|default\s*:)/;
const WOULD_CONTINUE = /^(?:[[(`+-]|\/(?![/*]))/;
const UNFINISHED = /(?:[{([,=:?&|*<>!.]|(?<![+-])[+-]|\belse)$/;

/** Something wrong that does not keep a template from running. It is logged once, and `mullion check` reports it. */
export interface Mistake {
  error: MullionError;
  at: number;
}

/** Is told of each token of JavaScript as it is parsed, with its offset in the source. */
export type TokenWatcher = (label: string, at: number) => void;

/** A template as one JavaScript program: its code tags as they are, and a statement for each piece of markup. */
export class Script {
  readonly code: string;
  readonly tree: SyntaxTree;
  /** The statement that stands for each text and output. */
  readonly markup = new Map<Node, Token>();
  readonly mistakes: Mistake[] = [];
  /** EJS lets a comment start in one tag and end in another. */
  private readonly comments: acorn.Comment[] = [];
  private readonly spans: { start: number; lead: number; token: Token }[] = [];

  constructor(
    readonly tokens: readonly (Token | TrimmedBreak)[],
    private readonly watch?: TokenWatcher,
    readonly dialect: Dialect = 'eta',
  ) {
    const pieces = tokens.filter((token) => token.kind !== 'break');
    this.code = this.assemble(pieces.filter((_, index) => !isIndentation(pieces, index)));
    this.tree = new SyntaxTree(this.parse());
    if (this.tree.nesting > MAX_NESTING)
      throw htmlErrors.MULLION_TEMPLATE_TOO_LARGE('too many blocks round its names, added up', MAX_NESTING);
    this.findMarkup();
  }

  /** The offset in the template's source of an offset in `code`. */
  sourceOffset(offset: number): number {
    const span = this.spanAt(offset);
    if (span === undefined) return 0;
    const length = span.token.kind === 'text' || span.token.isGenerated ? 0 : span.token.text.length;
    return span.token.at + Math.max(0, Math.min(offset - span.start - span.lead, length));
  }

  /** The offset in `code` of the first token after an offset in the source. */
  codeOffsetAfter(offset: number): number {
    let [low, high] = [0, this.spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.spans[middle]!.token.at <= offset) low = middle + 1;
      else high = middle;
    }
    return this.spans[low]?.start ?? this.code.length;
  }

  /** The token that a node starts in. */
  tokenOf(node: Node): Token | undefined {
    return this.spanAt(node.start)?.token;
  }

  /** Whether a node starts in code that was written for a `<widget:…>` or `<slot:…>` tag. */
  isGenerated(node: Node): boolean {
    return this.tokenOf(node)?.isGenerated === true;
  }

  private spanAt(offset: number): Script['spans'][number] | undefined {
    let [low, high] = [0, this.spans.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.spans[middle]!.start <= offset) low = middle;
      else high = middle - 1;
    }
    return this.spans[low];
  }

  /** Marks an error with the place in the source where a node starts. */
  blame(error: Error, node: Node): Error {
    return at(error, this.sourceOffset(node.start));
  }

  /** Notes a mistake at a node, or at an offset in the source. */
  note(error: MullionError, where: Node | number): void {
    if (this.mistakes.length === MAX_MISTAKES) return;
    this.mistakes.push({ error, at: typeof where === 'number' ? where : this.sourceOffset(where.start) });
  }

  /** The expression of an output's statement, as `$$=value`. */
  assignmentOf(statement: Node): acorn.AssignmentExpression {
    return (statement as acorn.ExpressionStatement).expression as acorn.AssignmentExpression;
  }

  private assemble(tokens: Token[]): string {
    let code = '';
    tokens.forEach((token, index) => {
      const previous = tokens[index - 1];
      if (token.kind === 'code' && previous?.kind === 'code' && needsSemicolon(previous.text, token.text)) code += ';';
      const lead = token.kind === 'code' ? '' : token.kind === 'text' ? PLACEHOLDER : outputLead(token);
      this.spans.push({ start: code.length, lead: lead.length, token });
      // The line break ends a `//` comment.
      code +=
        token.kind === 'text' ? `${lead};` : token.kind === 'code' ? `${token.text}\n` : `${lead}${token.text}\n;`;
    });
    return code;
  }

  private parse(): acorn.Program {
    const mode: Partial<acorn.Options> =
      this.dialect === 'ejs' ? { allowAwaitOutsideFunction: true, onComment: this.comments } : { sourceType: 'module' };
    const options = { ecmaVersion: 2024, ...mode, allowReturnOutsideFunction: true } as const;
    try {
      return acorn.parse(this.code, { ...options, ranges: true, allowHashBang: false, onToken: this.tokenCounter() });
    } catch (error) {
      if (error instanceof MullionError) throw error;
      const { pos = 0, message } = error as SyntaxError & { pos?: number };
      if (/\bstack (?:space|size)\b/.test(message))
        throw at(causedBy(errors.MULLION_TEMPLATE_TOO_DEEP(), error), this.sourceOffset(pos));
      const open = pos >= this.code.length ? lastOpenBracket(this.code, options) : undefined;
      const problem = this.spans.some(({ start, lead }) => lead > 0 && start === pos)
        ? errors.MULLION_MISPLACED_MARKUP()
        : open !== undefined
          ? errors.MULLION_UNCLOSED(`"${this.code[open]}"`, 'closing bracket, in a tag such as <% } %>')
          : errors.MULLION_SYNTAX(message.replace(/ \(\d+:\d+\)$/, ''));
      throw at(causedBy(problem, error), this.sourceOffset(open ?? pos));
    }
  }

  private tokenCounter(): (token: acorn.Token) => void {
    // Those of the placeholders, and the one that ends the program, are not the author's.
    let count = this.spans.reduce((sum, { lead, token }) => sum - (lead === 0 ? 0 : token.kind === 'text' ? 2 : 3), -1);
    return ({ type, start }) => {
      this.watch?.(type.label, this.sourceOffset(start));
      if (++count <= MAX_TOKENS) return;
      const error = htmlErrors.MULLION_TEMPLATE_TOO_LARGE('too many tokens of JavaScript', MAX_TOKENS);
      throw at(error, this.sourceOffset(start));
    };
  }

  private findMarkup(): void {
    const missing = new Map(this.spans.filter(({ lead }) => lead > 0).map(({ start, token }) => [start, token]));
    for (const node of this.tree.nodes) {
      if (/^(?:Import|Export)/.test(node.type) || (node.type === 'MetaProperty' && node.meta.name === 'import')) {
        throw this.blame(errors.MULLION_TEMPLATE_IMPORT(), node);
      }
      const token = missing.get(node.start);
      if (token === undefined || node.type !== 'ExpressionStatement') continue;
      if (node.expression.type === 'SequenceExpression') {
        throw this.blame(errors.MULLION_SYNTAX('An output tag prints one value, so it cannot hold a comma here'), node);
      }
      missing.delete(node.start);
      this.markup.set(node, token);
    }
    let next = 0;
    for (const [start, token] of missing) {
      while ((this.comments[next]?.end ?? Infinity) <= start) next++;
      if ((this.comments[next]?.start ?? Infinity) > start) throw at(errors.MULLION_MISPLACED_MARKUP(), token.at);
    }
  }
}

/** White space between two tags where JavaScript allows no statement: before `else`, or a switch's first `case`. */
function isIndentation(tokens: Token[], index: number): boolean {
  const [before, token, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  if (token?.kind !== 'text' || before?.kind !== 'code' || after?.kind !== 'code' || token.text.trim() !== '') {
    return false;
  }
  return ONLY_CONTINUES.test(after.text) || (STARTS_CASE.test(after.text) && before.text.trimEnd().endsWith('{'));
}

/** Whether JavaScript would read a tag that opens with a bracket as more of the statement in the tag before it. */
function needsSemicolon(before: string, code: string): boolean {
  if (!WOULD_CONTINUE.test(code)) return false;
  const finished = before.trimEnd();
  return finished.includes('//', finished.lastIndexOf('\n')) || !UNFINISHED.test(finished.slice(-5));
}

function lastOpenBracket(code: string, options: acorn.Options): number | undefined {
  const open: number[] = [];
  const onToken = ({ type, start }: acorn.Token): void => {
    if (['{', '(', '[', '${'].includes(type.label)) open.push(start);
    else if (['}', ')', ']'].includes(type.label)) open.pop();
  };
  try {
    acorn.parse(code, { ...options, onToken });
  } catch {
    // It fails as it did before; the tokens up to there are what was wanted.
  }
  return open.at(-1);
}

/** A space keeps the `=` from joining the start of the author's code, as `==` or `=>`. */
function outputLead({ text }: Token): string {
  return /^[=>]/.test(text) ? `${PLACEHOLDER}= ` : `${PLACEHOLDER}=`;
}
