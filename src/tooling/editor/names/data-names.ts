import path from 'node:path';
import { CompletionItemKind } from 'vscode-languageserver';
import { localsOf } from '../../check/data.js';
import type { Analysis } from '../../check/check.js';
import { placeOf } from '../../check/inference/callers.js';
import type { ViewFile } from '../../check/views/view-file.js';
import { paramsOf } from '../../dev/gallery/doc-comment.js';
import { Widget } from '../../../widgets/widget.js';
import { code, type Entry, merged, placeIn } from './entry.js';
import { describeMember } from './members.js';

const MOST_NAMED = 5;

/** What a view declares. */
export function declaredBy({ declaration, script, source }: ViewFile): Entry[] {
  const docs = new Map(declaration.comments.flatMap((span) => paramsOf(script.code.slice(...span))));
  return Array.from(declaration.params, ([name, { at, optional }]) => {
    const { type = 'any', description } = docs.get(name) ?? {};
    const detail = `${name}${optional ? '?' : ''}: ${type.replace(/import\([^)]*\)\./g, '')}`;
    return { name, kind: CompletionItemKind.Field, detail, notes: description, places: [placeIn(source, at)] };
  });
}

/** What a call may pass to some views: all that they declare, or else all that they read. */
export function takenBy(views: ViewFile[], { vocabulary }: Analysis): Entry[] {
  const declared = views.flatMap(declaredBy);
  if (declared.length > 0) return merged(declared);
  return merged(
    views.flatMap(({ reads, names, script, source }) => {
      const free = [...names.free.keys()].map((node) => [node, script.code.slice(node.start, node.end)] as const);
      return [...free, ...reads.members]
        .filter(([, name]) => !name.startsWith('$') && !vocabulary.globals.has(name) && !(name in globalThis))
        .map(([{ start }, name]) => {
          const places = [placeIn(source, script.sourceOffset(start))];
          return { name, kind: CompletionItemKind.Field, notes: `Read by ${code(source.shownAs)}.`, places };
        });
    }),
  ).map((entry) => ({ ...entry, places: entry.places!.slice(0, 1) }));
}

/** The names that a view can read: what it declares, what it is passed or inherits, and its widget's members. */
export function dataOf(view: ViewFile, analysis: Analysis): Entry[] {
  const { graph, data } = analysis;
  const usage = graph.usage(view);
  const declarer = data.declarerOf(view);
  const declared = declarer ? declaredBy(declarer) : [];
  const passed = [...data.givenTo(view).names].filter((name) => !declarer?.declaration.params.has(name));
  const members = localsOf(usage).filter((name) => !(name in Widget.prototype) || name === 'id');
  const classes = [...usage.owners].flatMap((owner) => (owner?.kind === 'widget' && owner.class) || []);
  return merged([
    ...declared,
    ...passed.map((name) => passedTo(view, name, analysis)),
    ...members.flatMap((name) => [
      ...classes.map((each) => ({ name, kind: CompletionItemKind.Field, ...describeMember(each, name) })),
      { name, kind: CompletionItemKind.Field },
    ]),
  ]);
}

/** Follows a name up through includes and layouts, to the calls that pass it. */
function passedTo(view: ViewFile, name: string, { graph, data }: Analysis): Entry {
  const places = [];
  const ahead = new Set([view]);
  for (const each of ahead) {
    for (const { reference, data: given, from } of graph.usage(each).edges.values()) {
      const key = given.keys.find(({ text }) => text === name);
      const param = from?.declaration.params.get(name);
      if (key !== undefined && reference !== undefined) places.push(placeIn(reference.source, key.at));
      else if (param !== undefined) places.push(placeIn(from!.source, param.at));
      else if (from !== undefined && data.givenTo(from).names.has(name)) ahead.add(from);
    }
  }
  // A class whose source was not found stands under its name alone.
  const inFiles = places.filter(({ file }) => path.isAbsolute(file));
  const callers = inFiles.slice(0, MOST_NAMED).map(({ source, at }) => code(placeOf(source!, at!)));
  const more = inFiles.length > MOST_NAMED ? `, and ${inFiles.length - MOST_NAMED} more` : '';
  const notes = callers.length === 0 ? undefined : `From ${callers.join(', ')}${more}.`;
  return { name, kind: CompletionItemKind.Field, notes, places: inFiles };
}
