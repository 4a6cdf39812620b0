import { isRecord } from '../../html/merge-attributes.js';
import { parse } from '../../view/compiler/syntax/parse.js';
import type { Template } from '../../view/files/template.js';
import { type SlotOptions, Widget, type WidgetClass } from '../widget.js';

/** A widget's slots by name. */
export type DeclaredSlots = ReadonlyMap<string, SlotOptions>;

/** One `@slot {Type} name required many - Description` of a doc comment. Only the name is needed. */
export interface SlotTag extends Required<SlotOptions> {
  name: string;
  /** The type of the arguments that a scoped slot is given, as written between the braces. */
  type: string | undefined;
  description: string;
  /** Where the `@` is in the comment. */
  index: number;
}

/** Why a class's own `static slots` cannot be a declaration. A class may use that name for something else. */
export function problemWithSlots(slots: unknown): string | undefined {
  if (!isRecord(slots)) return 'it is not an object';
  for (const [name, options] of Object.entries(slots)) {
    if (!isRecord(options)) return `"${name}" does not hold an object`;
    for (const [key, value] of Object.entries(options)) {
      if (key !== 'required' && key !== 'many') return `"${name}" has the unknown option "${key}"`;
      if (value !== undefined && typeof value !== 'boolean') return `"${name}.${key}" is not true or false`;
    }
  }
  return undefined;
}

/** The only slots that a class takes. Undefined if it takes any: it declares none, or `*` is among them. */
export function slotsOfClass(Class: WidgetClass): DeclaredSlots | undefined {
  const listed = listedSlotsOf(Class);
  return listed?.has('*') ? undefined : listed;
}

/** The `static slots` of a class and of those that it extends. */
export function listedSlotsOf(Class: WidgetClass): DeclaredSlots | undefined {
  if (Class === Widget) return undefined;
  const inherited = listedSlotsOf(Object.getPrototypeOf(Class) as WidgetClass);
  if (!Object.hasOwn(Class, 'slots') || problemWithSlots(Class.slots) !== undefined) return inherited;
  return new Map([...(inherited ?? []), ...Object.entries(Class.slots!)]);
}

const tagsByTemplate = new WeakMap<Template, SlotTag[]>();

/** The `@slot` tags in a template's code. A script that the template prints has comments of its own. */
export function slotTagsOf(template: Template): SlotTag[] {
  let tags = tagsByTemplate.get(template);
  if (tags === undefined) {
    tags = template.text.includes('@slot') ? docComments(template).flatMap(readSlotTags) : [];
    tagsByTemplate.set(template, tags);
  }
  return tags;
}

function docComments({ text, options }: Template): string[] {
  try {
    return parse(text, options).flatMap(({ kind, text }) => (kind === 'code' && text.match(/\/\*\*[^]*?\*\//g)) || []);
  } catch {
    // A template that does not parse is reported when it is rendered.
    return [];
  }
}

const NAME = /^[ \t]*\[?([\p{L}\p{N}_$][\p{L}\p{N}_$.:-]*)\]?/u;
const FLAGS = /^(?:[ \t,({]+(?:required|many)(?::\s*true)?(?=[ \t]*(?:$|[\n,)}:.-]|required\b|many\b))[ \t]*[)}]?)*/;

/** The `@slot` tags of one doc comment. */
export function readSlotTags(comment: string): SlotTag[] {
  const text = comment.replace(/\*\/$/, '');
  const starts = Array.from(text.matchAll(/(?<=[\s*])@[a-z]+/gi));
  return starts.flatMap(({ 0: tag, index }, position): SlotTag | [] => {
    if (tag !== '@slot') return [];
    const whole = text.slice(index + tag.length, starts[position + 1]?.index).replace(/\n[ \t]*\*/g, '\n');
    const type = typeAtStart(whole.trimStart());
    const afterType = whole.trimStart().slice(type === undefined ? 0 : type.length + 2);
    const [named, name] = NAME.exec(afterType) ?? [];
    if (named === undefined) return [];
    const [flags] = FLAGS.exec(afterType.slice(named.length))!;
    const rest = afterType.slice(named.length + flags.length);
    const description = rest
      .replace(/^[\s:.,-]+/, '')
      .replace(/\s+/g, ' ')
      .trimEnd();
    const options = { required: flags.includes('required'), many: flags.includes('many') };
    return { name: name!.replace(/[.:-]+$/, ''), type, ...options, description, index };
  });
}

function typeAtStart(text: string): string | undefined {
  if (text[0] !== '{') return undefined;
  for (let index = 0, depth = 0; index < text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return text.slice(1, index);
  }
  return undefined;
}
