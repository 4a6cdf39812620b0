import path from 'node:path';
import { confine } from '../../core/aliases.js';
import { suggest } from '../../core/suggest.js';
import type { CodeElement } from '../compiler/vocabulary.js';
import { errors } from '../errors.js';
import type { Disk } from './disk.js';
import { suggestView } from './suggest-view.js';
import type { Templates } from './templates.js';
import type { Theme } from './themes.js';
import { isCodeFile, isEjsFile, isTemplate, spellingsOf, withoutEnding } from './view-endings.js';
import type { ViewModule } from './view-module.js';
import { isMullions, type ViewRoots } from './view-roots.js';
import type { Folder, ViewSpace } from './view-space.js';
import { View } from './view.js';

/** Names may come from a visitor, and one view has endless spellings. */
const MOST_NAMES_IN_A_FOLDER = 5_000;

const SYSTEM = 'system/';

interface Candidate {
  root: string;
  file: string;
  /** Set for a `.ejs` file that a `.eta` file wins over, although that would come later. */
  isOutranked?: boolean;
}

/** What a search needs of a site's catalog. */
interface ViewFiles {
  disk: Disk;
  roots: ViewRoots;
  templates: Templates;
}

/** A name that climbs would lead outside a tree from its root, so it is meant for the usual folder. */
function mayHold(first: Folder | undefined, name: string): first is Folder {
  return first !== undefined && (first.path !== '' || !name.includes('../'));
}

/** Finds views for one theme and language: the theme, its parents, the application, then whoever shipped the view. */
export class SearchPath {
  private readonly found = new Map<Folder, Map<string, View | null>>();

  constructor(
    private readonly catalog: ViewFiles,
    private readonly theme: Theme | undefined,
    /** The language folders to try, such as `de-DE` and `de`. */
    private readonly languages: readonly string[],
  ) {}

  /** `first` is a folder to try ahead of `from`. */
  find(name: string, from: Folder, module: ViewModule, first?: Folder): View {
    const view = mayHold(first, name) ? this.lookUpIn(name, [first, from], module) : this.lookUp(name, from, module);
    if (view === undefined) throw this.notFound('view', name, mayHold(first, name) ? [first, from] : [from], module);
    return view;
  }

  /** The view in the first folder that has one, and a `.ejs` view only if none has another. */
  lookUpIn(name: string, folders: Folder[], module: ViewModule): View | undefined {
    let ejs: View | undefined;
    for (const folder of folders) {
      const view = this.lookUp(name, folder, module);
      if (view?.template.isEjs) ejs ??= view;
      else if (view !== undefined) return view;
    }
    return ejs;
  }

  /** As `lookUp`, for a `.ejs` view. A file that it names with another ending is EJS too, and in a script it is code. */
  lookUpFromEjs(name: string, from: Folder, module: ViewModule, within?: CodeElement): View | undefined {
    const view = this.lookUp(name, from, module) ?? (isCodeFile(name) ? this.codeFile(name, from, module) : undefined);
    if (view === undefined) return undefined;
    const { source, isEjs } = view.template;
    const isOther = !isTemplate(source.file) && path.extname(source.file) === path.extname(name);
    if (!isOther && !(isEjs && within !== undefined)) return view;
    return new View(view.name, this.catalog.templates.fromFile(source.file, within ?? 'text'), view.folder);
  }

  private codeFile(name: string, from: Folder, module: ViewModule): View | undefined {
    const [space, file] = this.place(name, from, module);
    const roots = space.prefix === undefined ? [] : this.rootsOf(space);
    return this.first(
      space,
      file,
      roots.map((root) => ({ root, file: withoutEnding(file) })),
    );
  }

  lookUpFirst(name: string, first: Folder | undefined, module: ViewModule): View | undefined {
    return mayHold(first, name) ? this.lookUp(name, first, module) : undefined;
  }

  lookUp(name: string, from: Folder, module: ViewModule): View | undefined {
    const { templates, roots } = this.catalog;
    const named = name[0] === '@' ? templates.named.get(name) : undefined;
    if (named !== undefined) return new View(name, named, roots.application.views.root);

    const folder = name[0] === '/' ? module.views.root : from;
    let names = this.found.get(folder);
    let view = names?.get(name);
    if (view === undefined) {
      if (names === undefined || names.size >= MOST_NAMES_IN_A_FOLDER)
        this.found.set(folder, (names = new Map<string, View | null>()));
      const [space, file] = this.place(name, folder, module);
      names.set(name, (view = this.firstInAnyForm(space, file) ?? null));
    }
    return view ?? undefined;
  }

  /** Every view that has one of these names in these modules' trees: each place in turn is asked for each name. */
  each(names: string[], modules: ViewModule[]): [View, ViewModule][] {
    return modules.flatMap((module) =>
      Array.from(this.eachIn(module.views, names), (view): [View, ViewModule] => [view, module]),
    );
  }

  private *eachIn(space: ViewSpace, names: string[]): Generator<View> {
    for (const root of new Set(this.candidates(space, `${names[0]}.eta`).map((candidate) => candidate.root))) {
      for (const name of names) {
        const all = this.candidates(space, `${name}.eta`);
        for (const [index, candidate] of all.entries()) {
          if (candidate.root === root && this.serves(candidate))
            yield this.first(space, `${name}.eta`, all.slice(index))!;
        }
      }
    }
  }

  /** Every place that a name is looked for in, in order, with the tree that it leads to. */
  tried(name: string, from: Folder, module: ViewModule): { space: ViewSpace; candidates: Candidate[] } {
    const [space, file] = this.place(name, from, module);
    return { space, candidates: this.worthShowing(space, file) };
  }

  /** A site with no `.ejs` views is not told of that ending. */
  private worthShowing(space: ViewSpace, file: string): Candidate[] {
    const { disk, templates } = this.catalog;
    const isEjs = (name: string): boolean => isEjsFile(name, templates.options.viewExt);
    const hasEjs = file.endsWith('.ejs.eta') || this.rootsOf(space).some((root) => disk.templatesIn(root).some(isEjs));
    return this.candidates(space, file).filter((candidate) => hasEjs || !isEjs(candidate.file));
  }

  notFound(kind: string, name: string, folders: Folder[], module: ViewModule): Error {
    const { disk, templates } = this.catalog;
    const places = folders.map((folder) => this.place(name, folder, module));
    const tried = places.flatMap(([space, file]) => this.worthShowing(space, file));
    const [space, file] = places[0]!;
    const known = this.rootsOf(space).flatMap((root) => disk.templatesIn(root));
    const rootPrefix = space === module.views ? '/' : space.prefix === '' ? '//' : undefined;
    const paths = tried.map(({ root, file }) => templates.show(path.join(root, file)));
    return errors.MULLION_VIEW_NOT_FOUND(kind, name, suggestView(name, file, known, rootPrefix), paths);
  }

  /** The tree that a name leads to, and the file's path in it. */
  private place(name: string, from: Folder, module: ViewModule): [ViewSpace, string] {
    const { roots, templates } = this.catalog;
    const file = name.endsWith('.eta') ? name : `${name}.eta`;
    if (name.startsWith('@')) {
      if (!name.includes('/'))
        throw errors.MULLION_VIEW_NOT_FOUND('view', name, suggest(name, templates.named.keys()), []);
      const [space, inside] = roots.follow(file);
      return [space, confine(inside, name)];
    }
    if (name.startsWith('/')) return [(name[1] === '/' ? roots.application : module).views, confine(file, name)];
    return [from.space, confine(`${from.path}/${file}`, name)];
  }

  private rootsOf({ prefix, places, theme: owner }: ViewSpace): string[] {
    if (prefix === undefined) return [...places];
    const line = this.theme?.folders ?? [];
    const folders = owner?.hidesAnother ? line.slice(0, line.indexOf(owner.folder) + 1) : line;
    return [...folders.map((folder) => path.join(folder, 'views', prefix)), ...places];
  }

  private candidates(space: ViewSpace, file: string): Candidate[] {
    const { dir, base } = path.posix.parse(file);
    // An alias may lead to any folder, such as one of uploads, where only a `.eta` file is surely meant as a template.
    const names = space.prefix === undefined ? [base] : spellingsOf(base, this.catalog.templates.options.viewExt);
    const files = [...this.languages, ''].flatMap((language) =>
      names.map((name) => path.posix.join(dir, language, name)),
    );
    const candidates = this.rootsOf(space).flatMap((root): Candidate[] =>
      files.filter((file) => !file.endsWith('.ejs') || !isMullions(root)).map((file) => ({ root, file })),
    );
    const { loose, systemPath, places } = space;
    if (systemPath !== undefined && file.startsWith(SYSTEM)) {
      const moved = files.map((each) => ({ root: systemPath, file: each.slice(SYSTEM.length) }));
      candidates.splice(
        candidates.findIndex(({ root }) => root === places[0]),
        0,
        ...moved,
      );
    }
    if (loose?.path === file) candidates.push({ root: path.dirname(loose.file), file: path.basename(loose.file) });
    if (!base.endsWith('.ejs.eta')) this.outrankEjs(candidates);
    return candidates;
  }

  /** Another engine's views may share a site's folders, so a `.ejs` file hides no other view but Mullion's own. */
  private outrankEjs(candidates: Candidate[]): void {
    const { disk, templates } = this.catalog;
    const isEjs = ({ file }: Candidate): boolean => isEjsFile(file, templates.options.viewExt);
    for (const candidate of candidates) {
      if (!isEjs(candidate) || !disk.has(candidate.root, candidate.file)) continue;
      const rivals = candidates.slice(candidates.findIndex(({ root }) => root === candidate.root));
      candidate.isOutranked = rivals.some((each) => !isEjs(each) && this.serves(each) && !isMullions(each.root));
    }
  }

  private serves({ root, file, isOutranked }: Candidate): boolean {
    return !isOutranked && this.catalog.disk.has(root, file);
  }

  /** A file whose accents are stored in another Unicode form serves if none is spelt exactly so. */
  private firstInAnyForm(space: ViewSpace, file: string): View | undefined {
    const candidates = this.candidates(space, file);
    const exact = this.first(space, file, candidates);
    if (exact !== undefined || file.normalize('NFC') === file.normalize('NFD')) return exact;
    const { disk } = this.catalog;
    const respelt = candidates.map((each) => ({ ...each, file: disk.respell(each.root, each.file) }));
    return this.first(space, file, respelt);
  }

  private first(space: ViewSpace, file: string, candidates: Candidate[]): View | undefined {
    const { templates } = this.catalog;
    const index = candidates.findIndex((candidate) => this.serves(candidate));
    const winner = candidates[index];
    if (winner === undefined) return undefined;
    const template = templates.fromFile(path.join(winner.root, winner.file));
    const next = (): View | undefined => this.first(space, file, candidates.slice(index + 1));
    return new View(file.replace(/(?:\.ejs)?\.eta$/, ''), template, space.folder(path.posix.parse(file).dir), next);
  }
}
