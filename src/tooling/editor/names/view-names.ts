import path from 'node:path';
import { CompletionItemKind } from 'vscode-languageserver';
import { layoutFolders } from '../../../layouts/layouts.js';
import { isMullions } from '../../../view/files/view-roots.js';
import type { View } from '../../../view/files/view.js';
import { languagesOf } from '../../check/names/trees.js';
import type { Reference } from '../../check/reference.js';
import { literalsIn } from '../../check/views/references.js';
import { declaredBy } from './data-names.js';
import { bullets, code, type Entry, merged, type Names, placeIn } from './entry.js';
import type { Surroundings } from './surroundings.js';

/** Below a tree of views, these hold overrides of other trees. */
const OTHER_TREES = /^(?:widgets|modules)\//;

export function viewNames(here: Surroundings, call: Reference['kind']): Names {
  return {
    list(typed) {
      const starts = new Set([
        /^(?:@[^/]*\/|\/\/?|(?:\.\.?\/)*)/.exec(typed)![0],
        '',
        ...(call === 'render' ? [] : ['/']),
      ]);
      const names = [...starts].flatMap((start) => namesFrom(start, call, here));
      const hasParent = here.visits.some(({ view }) => view.withOriginals().length > 1);
      return merged([...names, ...(hasParent ? [{ name: '@parent', kind: CompletionItemKind.File }] : [])]);
    },
    find(name) {
      const views = here.viewsNamed(call, name);
      if (views.length === 0) return undefined;
      const takes = merged(views.flatMap((view) => here.read(view) ?? []).flatMap(declaredBy));
      const notes = [
        listFiles(views, here),
        takes.length > 0 ? `It takes:\n\n${bullets(takes.map(({ detail }) => code(detail!)))}` : '',
      ];
      return {
        name,
        kind: CompletionItemKind.File,
        notes: notes.join('\n\n'),
        places: views.map(({ template }) => ({ file: template.source.file })),
      };
    },
  };
}

export function listFiles(views: View[], here: Surroundings): string {
  return bullets(views.map(({ template }) => code(here.show(template.source.file))));
}

/** The views below the folder that the start of a name leads to, such as `/` or `../`. */
function namesFrom(start: string, call: Reference['kind'], here: Surroundings): Entry[] {
  const { catalog } = here;
  const folders = here.inEachTheme(({ theme, module }, view) => {
    const [from] = call === 'layout' ? layoutFolders(`${start}x`, module, view.folder) : [view.folder];
    const { candidates } = catalog.searchPath(theme, catalog.site.sourceLanguage).tried(`${start}x`, from!, module);
    return candidates.map(({ root, file }) => path.dirname(path.join(root, file)));
  });
  return [...new Set(folders.flat())].flatMap((folder) => {
    // Below Mullion's own folder are its error pages and tools, which no view includes.
    const isElsewhere = (name: string): boolean => (isMullions(folder) ? name.includes('/') : OTHER_TREES.test(name));
    const names = catalog.disk.templatesIn(folder).filter((name) => !isElsewhere(name));
    const languages = languagesOf(names.map((name) => ({ name })));
    return names
      .filter((name) => !languages.includes(path.posix.basename(path.posix.dirname(name))))
      .filter((name) => path.join(folder, name) !== here.file)
      .map((name) => ({
        name: start + name.replace(/\.\w+$/, ''),
        kind: CompletionItemKind.File,
        detail: here.show(path.join(folder, name)),
      }));
  });
}

/** The blocks that the site's views print. */
export function blockNames({ analysis }: Surroundings): Names {
  const list = (): Entry[] =>
    [...analysis.graph.views.keys()].flatMap(({ names, script, source }) =>
      [...names.directives].flatMap(([call, { name, usage }]) => {
        const isPrinted = /^block(?:Async)?$/.test(name) && usage !== 'statement' && call.type === 'CallExpression';
        return literalsIn(isPrinted ? call.arguments[0] : undefined, script).map(({ text, at }) => {
          const notes = `Printed by ${code(source.shownAs)}.`;
          return { name: text, kind: CompletionItemKind.Reference, notes, places: [placeIn(source, at)] };
        });
      }),
    );
  return { list: () => merged(list()) };
}
