import type { EscapingOptions, Syntax } from '../../../html/context/flow.js';
import { EscapingRules } from '../../../html/rules.js';
import { readEjs } from '../ejs/read.js';
import { findEjsTags } from '../ejs/tags.js';
import { parse, type ParseOptions, type WrittenTag } from '../syntax/parse.js';
import { Script, type TokenWatcher } from '../syntax/script.js';
import type { Source } from '../source.js';
import { DEFAULT_MARKS, findTags, type Tag } from '../syntax/tags.js';
import type { Vocabulary } from '../vocabulary.js';
import { watchBraces } from './crossed-code.js';
import { type Element, ElementFinder, TAG_START } from './find-elements.js';
import type { CodeTag } from './read-tag.js';
import { CallWriter, constantOf } from './write-calls.js';

type ReadOptions = ParseOptions & EscapingOptions & Pick<Vocabulary, 'dialect'>;

/** A template as a program, in which each `<widget:…>` and `<slot:…>` tag has become a call of a directive. */
export function readScript(source: Source, syntax: Syntax, options: ReadOptions): Script {
  const { text } = source;
  const codeTags = findCodeTags(text, options);
  const read = (tags: readonly (Tag | WrittenTag)[], watch?: TokenWatcher): Script =>
    options.dialect === 'ejs' ? readEjs(source, tags, watch) : new Script(parse(text, options, tags), watch);
  if (syntax !== 'html' || text.search(TAG_START) === -1) return read(codeTags);

  const rules = new EscapingRules(options);
  const { elements, outside } = new ElementFinder(source, codeTags, rules);
  const shared = withSharedConstant(elements);
  const written = elements.flatMap((element): WrittenTag[] => {
    const { open, close } = element;
    const writer = new CallWriter(element, shared.has(element), rules);
    const first = { start: open.start, end: open.end, tokens: writer.start() };
    return close === undefined ? [first] : [first, { start: close.start, end: close.end, tokens: writer.end() }];
  });
  const all = [...outside, ...written].sort((a, b) => a.start - b.start);
  const blocks = elements.filter((element) => element.close && (element.open.kind === 'slot' || shared.has(element)));
  return read(all, watchBraces(blocks, source));
}

/** A template's own tags, in either dialect. */
export function findCodeTags(text: string, { dialect, tags = DEFAULT_MARKS }: ReadOptions): CodeTag[] {
  if (dialect === 'ejs') return findEjsTags(text);
  return findTags(text, tags).map((tag) => ({ ...tag, signs: text.slice(tag.start + tags[0].length, tag.codeStart) }));
}

function withSharedConstant(elements: Element[]): Set<Element> {
  const constants = elements.map(({ open }) => constantOf(open));
  const counts = new Map<string | undefined, number>();
  for (const name of constants) if (name !== undefined) counts.set(name, (counts.get(name) ?? 0) + 1);
  return new Set(elements.filter((_, index) => (counts.get(constants[index]) ?? 0) > 1));
}
