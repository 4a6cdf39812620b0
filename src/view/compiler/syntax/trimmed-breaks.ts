import type { BreakFlow } from '../../../html/context/flow.js';
import type { MarkupFunctions } from '../analysis/markup-functions.js';
import type { Token, TrimmedBreak } from './parse.js';
import type { Script } from './script.js';
import type { Node } from './syntax-tree.js';

/** The line breaks that `autoTrim` dropped, by where they stood among the statements. */
export class TrimmedBreaks {
  /** By the statement that follows. */
  readonly before = new Map<Node, BreakFlow>();
  /** By the block or program that it ends. */
  readonly atEnd = new Map<Node, BreakFlow>();
  /** In order, each with its offset in the program's code. */
  private readonly all: { offset: number; flow: BreakFlow }[];

  constructor(script: Script, functions: MarkupFunctions) {
    const { tree, code } = script;
    this.all = readLines(script.tokens).map((flow) => ({ offset: script.codeOffsetAfter(flow.at), flow }));
    for (const node of this.all.length === 0 ? [] : tree.nodes) {
      if (node.type !== 'Program' && node.type !== 'BlockStatement' && node.type !== 'SwitchCase') continue;
      const fn = tree.enclosingFunction(node);
      if (fn !== undefined && !functions.has(fn)) continue;
      let from = node.type === 'Program' ? 0 : node.start + 1;
      for (const statement of node.type === 'SwitchCase' ? node.consequent : node.body) {
        this.place(this.before, statement, from, statement.start);
        from = statement.end;
      }
      if (node.type !== 'SwitchCase')
        this.place(this.atEnd, node, from, node === tree.program ? code.length : node.end - 1);
    }
  }

  /** Several line breaks between two statements count as one. */
  private place(places: Map<Node, BreakFlow>, node: Node, from: number, to: number): void {
    const { all } = this;
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (all[middle]!.offset < from) low = middle + 1;
      else high = middle;
    }
    for (; low < all.length && all[low]!.offset <= to; low++) {
      if (!places.get(node)?.endsLine) places.set(node, all[low]!.flow);
    }
  }
}

/** Finds which line breaks end a line that may print. A line of nothing but `if`, `for` and their like does not. */
function readLines(tokens: readonly (Token | TrimmedBreak)[]): BreakFlow[] {
  const breaks: BreakFlow[] = [];
  /** For each open block, whether it starts on a line that prints. If it is skipped, its last line ends that line. */
  const blocks: boolean[] = [];
  let prints = false;
  let isFirstLine = true;
  tokens.forEach((token, index) => {
    if (token.kind === 'break') {
      // A view of one line, such as a subject, is used inside other lines.
      const isOnlyLine = isFirstLine && index === tokens.length - 1;
      if (!token.isAskedFor) breaks.push({ kind: 'break', endsLine: prints && !isOnlyLine, at: token.at });
      isFirstLine &&= !prints;
      prints = false;
    } else if (token.kind === 'text') {
      const lineStart = token.text.lastIndexOf('\n') + 1;
      isFirstLine &&= lineStart === 0;
      prints = (prints && lineStart === 0) || token.text.slice(lineStart).trim() !== '';
    } else if (token.kind !== 'code') prints = true;
    else {
      const code = token.text.trim();
      const [closes, opens] = [code.startsWith('}'), code.endsWith('{')];
      if (closes && blocks.pop()) prints = true;
      if (opens) blocks.push(prints);
      else if (!closes && MAY_PRINT.test(code)) prints = true;
    }
  });
  return breaks;
}

const MAY_PRINT = /^(?!(?:const|let|var|layout)\b|\/[/*])[^(]*\(/;
