import type { Site } from '../../../server/application/site.js';
import { parse } from '../../../view/compiler/syntax/parse.js';
import { Script } from '../../../view/compiler/syntax/script.js';
import type { Template } from '../../../view/files/template.js';
import { BUILT_IN_WIDGETS } from '../../../widgets/builtin/index.js';
import { listedSlotsOf, slotTagsOf } from '../../../widgets/slots/declared-slots.js';
import { Widget, type WidgetClass } from '../../../widgets/widget.js';
import { loadTypeScript } from '../../check/types/compiler.js';
import { Declaration } from '../../check/views/declaration.js';
import { builtInFile, ClassDocs } from './class-docs.js';
import { type MemberDocs, paramsOf, proseOf, slotComments, type SourceDocs } from './doc-comment.js';
import type { WidgetExhibit } from './exhibits.js';
import { spell } from './usage.js';

export interface PropDocs extends MemberDocs {
  name: string;
  /** Its default, where that is known. */
  value?: unknown;
}

interface SlotDocs extends MemberDocs {
  name: string;
  isMany: boolean;
}

export interface WidgetDocs {
  summary: string;
  props: PropDocs[];
  slots: SlotDocs[];
  /** Why there are no types or comments. */
  lack?: string;
}

const readers = new WeakMap<Site, ClassDocs | undefined>();

/** A widget's props and slots, with all that its source says of them. */
export function describeMembers(site: Site, widget: WidgetExhibit): WidgetDocs {
  const { type, file } = widget;
  const { Class } = type;
  if (Class === undefined) return ofTemplate(site.renderer.engine.templates.fromFile(file!));
  const reader = readerFor(site);
  const docs = reader && readClass(reader, Class, file);
  const sample = new Class();
  const props = type.props!.all.flatMap((name): PropDocs | [] => {
    // A getter may need the page, so only a field's value is read.
    const value: unknown = Object.getOwnPropertyDescriptor(sample, name)?.value;
    const initial = value === undefined ? undefined : spell(value);
    return name === 'id' ? [] : { name, ...docs?.props.get(name), value, initial };
  });
  const lack =
    reader === undefined
      ? 'Types and comments need TypeScript. Install it with `npm install --save-dev typescript@6`.'
      : file === undefined && !Object.values(BUILT_IN_WIDGETS).includes(Class)
        ? 'Give the class `static file = import.meta.url`, so that its types and comments can be found.'
        : undefined;
  return { summary: docs?.summary ?? '', props, slots: slotsOf(site, widget, Class), lack };
}

/** A class declares its slots, and its view may give their arguments a type. */
function slotsOf(
  { renderer: { engine } }: Site,
  { type, module, theme }: WidgetExhibit,
  Class: WidgetClass,
): SlotDocs[] {
  const view = type.lookUp(engine.catalog.searchPath(theme, engine.site.sourceLanguage), undefined, module);
  const tags = new Map(
    view?.withOriginals().flatMap(({ template }) => slotTagsOf(template).map((tag) => [tag.name, tag])),
  );
  const comments = commentsOnSlots(Class);
  return Array.from(listedSlotsOf(Class) ?? tags, ([name, { required, many = false }]) => ({
    name,
    type: tags.get(name)?.type,
    description: comments.get(name) ?? tags.get(name)?.description,
    isRequired: required,
    isMany: many,
  }));
}

function commentsOnSlots(Class: WidgetClass): Map<string, string> {
  if (Class === Widget) return new Map();
  const own = slotComments(Function.prototype.toString.call(Class));
  return new Map([...commentsOnSlots(Object.getPrototypeOf(Class) as WidgetClass), ...own]);
}

function readerFor(site: Site): ClassDocs | undefined {
  if (!readers.has(site)) {
    try {
      readers.set(site, new ClassDocs(loadTypeScript(), site.app.basePath));
    } catch {
      readers.set(site, undefined);
    }
  }
  return readers.get(site);
}

function readClass(reader: ClassDocs, Class: WidgetClass, file: string | undefined): SourceDocs | undefined {
  const [name] = Object.entries(BUILT_IN_WIDGETS).find(([, each]) => each === Class) ?? [];
  const source = name === undefined ? file : builtInFile(name);
  return source === undefined ? undefined : reader.of(source, name ?? Class.name);
}

function ofTemplate(template: Template): WidgetDocs {
  const comments = commentsOf(template);
  const [, first = comments[0] ?? ''] = /^\s*\S{1,4}\s*(\/\*\*[^]*?\*\/)/.exec(template.text) ?? [];
  return {
    summary: proseOf(first),
    props: comments.flatMap(paramsOf).map(([name, docs]) => ({ name, ...docs, value: literalOf(docs.initial) })),
    slots: slotTagsOf(template).map(({ name, type, description, required, many }) => {
      return { name, type, description, isRequired: required, isMany: many };
    }),
  };
}

/** The comments that describe the template as a whole. One that does not parse fails in its examples' frames. */
function commentsOf({ text, options }: Template): string[] {
  try {
    const script = new Script(parse(text, options));
    return new Declaration(script).comments.map(([start, end]) => script.code.slice(start, end));
  } catch {
    return [];
  }
}

/** The value of a string, a number or a boolean in source code. */
export function literalOf(source = ''): unknown {
  const [, , text] = /^(['"])((?:(?!\1)[^\\])*)\1$/.exec(source) ?? [];
  if (text !== undefined) return text;
  return /^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?)$/.test(source) ? JSON.parse(source) : undefined;
}
