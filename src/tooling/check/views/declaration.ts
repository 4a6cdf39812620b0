import type { Script } from '../../../view/compiler/syntax/script.js';
import { isFunction, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { MullionError } from '../../../core/errors.js';
import { readSlotTags } from '../../../widgets/slots/declared-slots.js';
import { errors } from '../errors.js';
import type { Span } from '../reference.js';

export interface Param {
  optional: boolean;
  /** Undefined if it has no type that can be used. */
  type: Span | undefined;
  /** Where its name is in the source. */
  at: number;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const TAG = /(?<=[\s*])@(param|this)\b\s*/g;
const NAME = /\s*(\[?)\s*([\p{ID_Start}_$][\p{ID_Continue}$]*)(\.|\[\])?/uy;

/** What a view says of its data and its `this`, in the JSDoc comments between its outermost statements. */
export class Declaration {
  readonly params = new Map<string, Param>();
  self: Span | undefined;
  /** Its `@slot`s, each with the type of its arguments and its offset in the script. */
  readonly slots = new Map<string, { type: string | undefined; start: number }>();
  /** The comments that belong to the view as a whole, with those that define the types which it uses. */
  readonly comments: Span[] = [];
  readonly problems: [MullionError, at: number][] = [];

  constructor(private readonly script: Script) {
    for (const { text, start, next } of outerDocComments(script)) {
      if (!/@(?:param|this|slot|import|typedef|callback)\b/.test(text) || describesFunction(text, next)) continue;
      this.comments.push([start, start + text.length]);
      for (const tag of readSlotTags(text)) this.slots.set(tag.name, { type: tag.type, start: start + tag.index });
      // The parameters of a callback's type are not the view's.
      this.readTags(text.split('@callback')[0]!, start);
    }
  }

  private readTags(text: string, start: number): void {
    for (const { 0: tag, 1: kind, index } of text.matchAll(TAG)) {
      const refuse = (problem: string): number =>
        this.problems.push([errors.MULLION_BAD_DECLARATION(problem), this.script.sourceOffset(start + index)]);
      const typeStart = index + tag.length;
      const typeEnd = text[typeStart] === '{' ? closingBrace(text, typeStart) : undefined;
      const type: Span | undefined = typeEnd === undefined ? undefined : [start + typeStart + 1, start + typeEnd];
      if (kind === 'this') {
        if (type === undefined) refuse('@this needs a type in braces: @this {Type}.');
        this.self = type;
        continue;
      }
      NAME.lastIndex = typeEnd === undefined ? typeStart : typeEnd + 1;
      const [, bracket, name, member] = NAME.exec(text) ?? [];
      const earlier = name === undefined ? undefined : this.params.get(name);
      if (name === undefined) refuse('@param needs a type in braces, and then a name: @param {Type} name.');
      // `@param {object} user` with `@param {string} user.name`: the first alone would refuse every member.
      else if (member !== undefined) Object.assign(earlier ?? {}, { type: undefined });
      else if (earlier !== undefined) refuse(`"${name}" is declared twice. Remove one.`);
      else {
        const optional = bracket === '[' || (typeEnd !== undefined && text[typeEnd - 1] === '=');
        this.params.set(name, { optional, type, at: this.script.sourceOffset(start + NAME.lastIndex - name.length) });
      }
    }
  }
}

/** The JSDoc comments between a view's outermost statements, each with its offset in the script and the next statement. */
export function* outerDocComments({
  code,
  tree,
}: Script): Generator<{ text: string; start: number; next: Node | undefined }> {
  let from = 0;
  for (const next of [...tree.program.body, undefined]) {
    for (const { 0: text, index } of code.slice(from, next?.start).matchAll(COMMENT)) {
      if (text.startsWith('/**')) yield { text, start: from + index, next };
    }
    from = next?.end ?? from;
  }
}

function closingBrace(text: string, open: number): number | undefined {
  let depth = 0;
  for (let index = open; index < text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return index;
  }
  return undefined;
}

/** Whether a comment documents the local function after it, which it does if it names one of its parameters. */
function describesFunction(comment: string, next: Node | undefined): boolean {
  const fn = next?.type === 'VariableDeclaration' ? next.declarations[0]?.init : next;
  if (fn == null || !isFunction(fn) || !comment.includes('@param')) return false;
  const named = new Set(Array.from(comment.matchAll(/(?:\}|@param)\s*\[?([\w$]+)/g), ([, name]) => name));
  return fn.params.some((param) => {
    const target =
      param.type === 'AssignmentPattern' ? param.left : param.type === 'RestElement' ? param.argument : param;
    return target.type !== 'Identifier' || named.has(target.name);
  });
}
