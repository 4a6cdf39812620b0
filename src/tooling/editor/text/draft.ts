import { Source } from '../../../view/compiler/source.js';
import { readScript } from '../../../view/compiler/widget-tags/read-script.js';
import type { Template } from '../../../view/files/template.js';
import { ViewFile } from '../../check/views/view-file.js';
import { blank, type CodeTag } from './code-tags.js';
import { type Bracket, isDot, Outline } from './outline.js';

const MOST_REPAIRS = 20;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '${': '}`' };
const AFTER_BLOCK: Record<string, string> = { try: 'finally{}', do: 'while(0)' };

/**
 * A template that parses, made from one that may be half typed, for TypeScript to be asked about. `outline` is of the
 * text up to the end of the name in question, which keeps its offset. `rest` is the text after that.
 *
 * Only what comes before a name gives it its type. So if the whole does not parse, the rest is dropped, all that is
 * open is closed, and any tag that is still at fault is blanked.
 */
export function makeDraft(template: Template, outline: Outline, rest: string): ViewFile | undefined {
  const { marks } = outline;
  const hasElements = template.syntax === 'html';
  let read = attempt(template, outline.text + rest);
  for (let repairs = 0, current = outline; typeof read === 'number' && repairs < MOST_REPAIRS; repairs++) {
    const mended = repairs === 0 ? current.text : withoutFault(current, read);
    if (repairs > 0 && mended === current.text) break;
    current = new Outline(mended, marks, hasElements);
    read = attempt(template, withoutMarkup(current) + closersOf(current));
  }
  if (typeof read === 'number') read = attempt(template, onlyTheName(outline));
  return typeof read === 'number' ? undefined : read;
}

/** Returns where the fault is, if there is one. */
function attempt(template: Template, text: string): ViewFile | number {
  const { syntax, options } = template;
  const source = new Source(template.source.file, template.source.shownAs, text);
  try {
    return new ViewFile({ source, syntax, options }, readScript(source, syntax, options));
  } catch (error) {
    return (error as { at?: number }).at ?? text.length;
  }
}

/** Keeps the tags that are finished, and those that the text ends in. */
function withoutMarkup({ text, tags, elementTags, tag, elementTag }: Outline): string {
  const kept = [
    ...tags.filter((each) => each.isClosed || each === tag),
    ...elementTags.filter((each) => each.form !== 'unfinished' || each === elementTag),
  ];
  let result = '';
  for (const { start, end } of kept.sort((a, b) => a.start - b.start))
    if (start >= result.length) result += ' '.repeat(start - result.length) + text.slice(start, end);
  return result.padEnd(text.length);
}

function closersOf({ brackets, elements, tag, elementTag, attribute, marks: [open, close] }: Outline): string {
  const inTag = brackets.filter(({ start }) => tag !== undefined && start > tag.start).reverse();
  const outer = brackets.slice(0, brackets.length - inTag.length);
  const last = tag?.tokens.at(-1);
  const quote = last?.kind === 'string' && last.isUnfinished ? last.text[0]! : '';
  const ofTag = tag && `${quote}${inTag.map(closerOf).join(' ')}${unanswered(outer.at(-1)!, tag.start)} ${close}`;
  const others = [
    ...outer.slice(1).map((bracket) => ({ start: bracket.start, text: `${open} ${closerOf(bracket)} ${close}` })),
    ...elements.map(({ start, kind, name }) => ({ start, text: `</${kind}:${name}>` })),
  ];
  const ofElement = elementTag && `${attribute?.quote ?? ''} />`;
  return [ofTag, ofElement, ...others.sort((a, b) => b.start - a.start).map(({ text }) => text)].join('');
}

function closerOf(bracket: Bracket): string {
  const { mark, head, items } = bracket;
  const closer = unanswered(bracket, bracket.start) + CLOSERS[mark]!;
  if (mark !== '(') return closer + (mark === '{' && Object.hasOwn(AFTER_BLOCK, head) ? AFTER_BLOCK[head] : '');
  const texts = items.flat().map(({ text }) => text);
  const isCounting = head === 'for' && !texts.includes('of') && !texts.includes('in');
  const semicolons = isCounting ? ';;'.slice(texts.filter((text) => text === ';').length) : '';
  return semicolons + closer + (/^(?:if|for|while|switch|catch)$/.test(head) ? '{}' : '');
}

/** What each `?` and `case` that has no colon yet still needs. */
function unanswered({ items }: Bracket, from: number): string {
  let count = 0;
  for (const { text, start } of items.at(-1)!) {
    if (start > from) count = Math.max(0, count + (text === '?' || text === 'case' ? 1 : text === ':' ? -1 : 0));
  }
  return ':0'.repeat(count);
}

/** Blanks the tag that a fault is in. One that is being typed above the cursor is the usual cause. */
function withoutFault({ text, tags, elementTags, tag: current, elementTag, marks }: Outline, at: number): string {
  const holds = ({ start, end }: { start: number; end: number }): boolean => start <= at && at < end;
  const tag = tags.find((each) => each !== current && holds(each));
  if (tag !== undefined)
    return text.slice(0, tag.start) + bracesOf(tag, marks).padEnd(tag.end - tag.start) + text.slice(tag.end);
  return blank(
    text,
    elementTags.filter((each) => each !== elementTag && holds(each)),
  );
}

/** A tag with only the braces that pair with other tags', or nothing if it is that already. */
function bracesOf({ tokens, start, end }: CodeTag, [open, close]: Outline['marks']): string {
  const all = tokens.map(({ text }) => (text === '{' || text === '}' ? text : '')).join('');
  let braces = all;
  while (braces.includes('{}')) braces = braces.replace('{}', '');
  const reduced = [open, ...braces, close].join(open === '<%' ? '' : ' ');
  return braces === '' || all.length === tokens.length || reduced.length > end - start ? '' : reduced;
}

/** The last resort: the view's declarations, and the dotted name at the cursor. */
function onlyTheName({ text, tags, tag, marks: [open, close] }: Outline): string {
  const tokens = tag?.tokens ?? [];
  let first = tokens.length - 1;
  while (isDot(tokens[first - 1]) && tokens[first - 2]?.kind === 'word') first -= 2;
  const start = tokens[first]?.start ?? text.length;
  let result = '';
  for (const each of tags.filter(({ isClosed, tokens }) => isClosed && tokens.every(({ kind }) => kind === 'comment')))
    result = result.padEnd(each.start) + text.slice(each.start, each.end);
  return `${result.padEnd(start - open.length)}${open}${text.slice(start)} ${close}`;
}
