import { propNameOf } from '../../../widgets/props/props.js';
import type { Reference } from '../../check/reference.js';
import { endsAtUrl, URL_ARGUMENTS } from '../../check/url-places.js';
import { KINDS } from '../../check/views/references.js';
import type { Token } from './code-tags.js';
import { type Bracket, CODE, type ElementTag, isDot, type Outline, pathAtEnd, stringIn, unescape } from './outline.js';

/** What sort of name belongs at a place. Where `widget` is undefined, it is the one whose view this is. */
export type Meaning =
  | { kind: 'view'; call: Reference['kind'] }
  | { kind: 'data'; call: Reference['kind']; view: string }
  | { kind: 'widget' | 'route' | 'asset' | 'bundle' | 'block' }
  | { kind: 'message'; category?: string }
  | { kind: 'slot' | 'part' | 'skin'; widget?: string }
  | { kind: 'prop'; widget: string; isAttribute?: boolean }
  | { kind: 'value'; widget: string; prop: string }
  /** `owner` is what stands before the dot, if there is one. */
  | { kind: 'code'; owner?: string }
  | { kind: 'markup' | 'nothing' };

/** The name that the cursor is in, which may be empty. */
export type Spot = Meaning & {
  start: number;
  end: number;
  name: string;
  /** The mark of the string that it is in, in code. */
  quote?: string;
  /** Whether it is a bare key of an object, where a variable may stand too. */
  isKey?: boolean;
};

const WORD_AFTER = /^[\p{ID_Continue}$]*/u;
const URL_KEYS = /^(?:url|route|action|href|currentUrl)$/;
const NOTHING = { kind: 'nothing' } as const;

/** `outline` is of `text` up to the cursor. */
export function findSpot(outline: Outline, text: string): Spot {
  const at = outline.text.length;
  const after = text.slice(at, at + 1_000);
  const spot = (meaning: Meaning, start: number, rest: RegExp): Spot => {
    const end = at + (rest.exec(after)?.[0].length ?? 0);
    return { ...meaning, start, end, name: text.slice(start, end) };
  };
  const { tag, elementTag } = outline;
  if (tag === undefined)
    return elementTag ? spot(...inElementTag(elementTag, outline)) : spot({ kind: 'markup' }, at, /^/);

  const last = tag.tokens.at(-1);
  const current = last && last.start + last.text.length === at ? last : undefined;
  if (current?.kind === 'comment' && current.isUnfinished) return spot(NOTHING, at, /^/);
  const isString = current?.kind === 'string' && current.isUnfinished;
  const item = outline.bracket.items.at(-1)!;
  const before = isString || current?.kind === 'word' ? item.slice(0, -1) : item;
  if (isString) {
    const quote = current.text[0] === '}' ? '`' : current.text[0]!;
    // A quote that is not followed by the end of a value opens some later string.
    const rest = new RegExp(String.raw`^(?:\\.|(?!%>)[^\\\n${quote}])*(?=${quote}\s*(?:[,)\]}:;?|]|\S?%>|\n|$))`);
    const found = spot(inString(outline, before), current.start + 1, rest);
    return { ...found, name: unescape(found.name), quote };
  }
  const start = current?.kind === 'word' ? current.start : at;
  const key = before.length === 0 ? asKey(outline) : undefined;
  if (key !== undefined) return { ...spot(key, start, WORD_AFTER), isKey: true };
  const owner = isDot(before.at(-1)) ? pathAtEnd(before.slice(0, -1)) : undefined;
  return spot(/^(?:this\.)?slots$/.test(owner ?? '') ? { kind: 'slot' } : { kind: 'code', owner }, start, WORD_AFTER);
}

function inElementTag(tag: ElementTag, outline: Outline): [Meaning, start: number, rest: RegExp] {
  const { kind, name: widget, attributes, end } = tag;
  if (attributes === '') {
    const meaning: Meaning = kind === 'widget' ? { kind } : { kind: 'slot', widget: outline.widget ?? '' };
    return [meaning, end - widget.length, /^(?:[^\s"'<>=/]|\/(?![\s>]))*/];
  }
  const { attribute } = outline;
  if (attribute === undefined) {
    const start = end - /[^\s"'<>=/\0]*$/.exec(attributes.slice(-200))![0].length;
    return [kind === 'widget' ? { kind: 'prop', widget, isAttribute: true } : NOTHING, start, /^[^\s"'<>=/]*/];
  }
  if (kind === 'slot' && attribute.name === 'let') {
    const start = end - /[\w$]*$/.exec(attributes.slice(-200))![0].length;
    return [{ kind: 'code' }, start, WORD_AFTER];
  }
  const isPlain = kind === 'widget' && !outline.markup.includes(CODE, attribute.start);
  return [isPlain ? valueOf(widget, propNameOf(attribute.name)) : NOTHING, attribute.start, /^[^\s"'<>]*/];
}

function valueOf(widget: string, prop: string): Meaning {
  return prop === 'skin'
    ? { kind: 'skin', widget }
    : prop === 'route'
      ? { kind: 'route' }
      : { kind: 'value', widget, prop };
}

/** `before` is what stands between the string and the last comma or bracket. */
function inString(outline: Outline, before: Token[]): Meaning {
  const { bracket } = outline;
  const { mark, head, items, isValue } = bracket;
  if (mark === '{' && isValue && before.length === 0) return asKey(outline) ?? NOTHING;
  // The string must be a whole value, or one of the choices for it.
  const startsValue = before.length === 0 || /^(?:[?:|]|\?\?)$/.test(before.at(-1)!.text);
  if (mark === '(' && startsValue) return asArgument(outline, head, items);
  if (mark === '[' && !isValue && /^(?:this\.)?slots$/.test(head)) return { kind: 'slot' };
  if (mark === '[' && isValue && items.length === 1 && takesUrl(outline)) return { kind: 'route' };
  const prop = propAt(outline, outline.brackets.length - 1);
  if (prop !== undefined) return valueOf(prop.widget, prop.name);
  return keyIn(bracket) === 'route' ? { kind: 'route' } : { kind: 'code', owner: '' };
}

function asArgument({ widget }: Outline, callee: string, items: Token[][]): Meaning {
  const index = items.length - 1;
  if (callee === '$t' && index < 2) return { kind: 'message', category: index === 1 ? stringIn(items[0]) : undefined };
  const kind = index === 0 ? KINDS.get(callee) : undefined;
  if (kind === 'widget' || kind === 'route' || kind === 'asset' || kind === 'bundle') return { kind };
  if (rendersView(kind)) return { kind: 'view', call: kind };
  if (index === 0) {
    if (callee === '$url.to') return { kind: 'route' };
    if (callee === 'slot') return { kind: 'slot', widget: widget ?? '' };
    if (/^(?:this\.)?endWidget$/.test(callee)) return { kind: 'widget' };
    if (/^(?:this\.)?(?:renderSlot|slotList)$/.test(callee)) return { kind: 'slot' };
    if (/^\$part(?:\.merge)?$/.test(callee)) return { kind: 'part' };
    if (/^(?:block(?:Async)?|(?:ap|pre)pendBlock)$/.test(callee)) return { kind: 'block' };
  }
  // TypeScript may know which strings it takes.
  return { kind: 'code', owner: '' };
}

/** What the keys of the innermost bracket mean, if that is an object of props, data or parts. */
function asKey(outline: Outline): Meaning | undefined {
  const { brackets, bracket } = outline;
  if (bracket.mark !== '{' || !bracket.isValue) return undefined;
  const prop = propAt(outline, brackets.length - 2);
  if (prop?.name === 'parts') return { kind: 'part', widget: prop.widget };
  const [call, name] = callOf(brackets.at(-2)!) ?? [];
  if (call === 'widget') return { kind: 'prop', widget: name! };
  return rendersView(call) ? { kind: 'data', call, view: name! } : undefined;
}

function rendersView(kind: Reference['kind'] | undefined): kind is 'include' | 'layout' | 'render' {
  return kind === 'include' || kind === 'layout' || kind === 'render';
}

/** The prop whose value is being written directly inside one of the brackets, in a call or in a tag. */
function propAt(
  { brackets, elementTag, attribute }: Outline,
  depth: number,
): { widget: string; name: string } | undefined {
  const bracket = brackets[depth]!;
  if (elementTag?.kind === 'widget' && attribute !== undefined && bracket.start < elementTag.start)
    return { widget: elementTag.name, name: propNameOf(attribute.name) };
  const name = keyIn(bracket);
  const [call, widget] = (name && callOf(brackets[depth - 1]!)) || [];
  return call === 'widget' ? { widget: widget!, name: name! } : undefined;
}

/** The kind of a call whose second argument is being written, and the name in its first. */
function callOf({ mark, head, items }: Bracket): [Reference['kind'], string] | undefined {
  const [kind, name] = [KINDS.get(head), stringIn(items[0])];
  return mark === '(' && items.length === 2 && kind !== undefined && name !== undefined ? [kind, name] : undefined;
}

/** The key whose value is being written. */
function keyIn({ mark, isValue, items }: Bracket): string | undefined {
  const [key, colon] = items.at(-1)!;
  return mark === '{' && isValue && colon?.text === ':' ? (stringIn([key!]) ?? key!.text) : undefined;
}

/** Whether the innermost bracket stands where a URL is taken. */
function takesUrl({ brackets, attribute }: Outline): boolean {
  const outer = brackets.at(-2)!;
  if (outer.mark === '(') return URL_ARGUMENTS.get(outer.head.replace(/^\$|^this\./, '')) === outer.items.length - 1;
  if (outer.isValue) return URL_KEYS.test(keyIn(outer) ?? '');
  return attribute !== undefined && (URL_KEYS.test(attribute.name) || endsAtUrl(` ${attribute.name}=`));
}
