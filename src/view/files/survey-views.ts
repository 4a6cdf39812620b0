import path from 'node:path';
import { walkFiles, walkFolders } from '../../core/folders.js';
import { looseName } from '../../core/names.js';
import { FOLDER, JSON_FILE, type Kind, LANGUAGE_FOLDER, TEMPLATE } from '../../core/survey/kinds.js';
import { oneOf, type Spelling, type Survey } from '../../core/survey/survey.js';
import { canonicalLanguage } from '../../i18n/language.js';
import { errors as ejsErrors } from '../compiler/ejs/errors.js';
import { isEjsFile, isTemplate, withoutEnding } from './view-endings.js';
import { isMullions } from './view-roots.js';
import type { ViewSpace } from './view-space.js';

const EJS_TEMPLATE: Kind = { ...TEMPLATE, endings: ['.ejs'], pattern: /^(.+?)(\.ejs\s*)$/i };

const SYSTEM_VIEW = /^error(?:\d{3}|\dxx)(?=\.)/i;
const LANGUAGE = /^[a-z]{2}(?:[-_](?:[a-z]{2}|[a-z]{4}|\d{3})){0,2}$/i;

/**
 * Surveys the trees of views. A view may have any name, so a name is a slip only beside one that is expected there: one
 * that Mullion asks for by itself, or that of a view which this one would override.
 */
export class ViewSurvey {
  /** For each folder, the names that are expected in it, by their loose spelling. */
  private readonly expected = new Map<string, Map<string, string[]>>();
  private readonly roots = new Set<string>();

  constructor(
    private readonly survey: Survey,
    private readonly themeFolders: readonly string[],
    private readonly language: string,
    private readonly viewExt: string | undefined,
  ) {}

  /** Adds a tree, with the paths in it that Mullion asks for by itself, without `.eta`. */
  add({ prefix, places, loose }: ViewSpace, names: readonly string[]): void {
    const themed = prefix === undefined ? [] : this.themeFolders.map((folder) => path.join(folder, 'views', prefix));
    // The folder of a widget without a class holds other widgets, which are not its views.
    const roots = [...themed, ...places.filter((place) => place !== (loose && path.dirname(loose.file)))];
    const own = names.map((name) => `${name}.eta`);
    for (const [index, root] of roots.entries()) {
      if (isMullions(root)) continue;
      const depth = prefix && root.endsWith(path.normalize(`/${prefix}`)) ? prefix.split('/').length : 0;
      const top = path.resolve(root, '../'.repeat(depth));
      if (depth > 0) this.expect(top, prefix!);
      this.roots.add(top);
      if (this.survey.list(root).size === 0) continue;
      // Any theme may be another's parent, so only the places after the themes count as originals.
      const originals = roots.slice(Math.max(index + 1, themed.length));
      const overridden = originals.flatMap((original) => [...walkFiles(original, this.survey.list)]);
      for (const name of [
        ...own,
        ...overridden,
        ...(prefix === '' || prefix?.startsWith('modules/') ? this.systemViewsIn(root) : []),
      ]) {
        if (isTemplate(name)) this.expect(root, `${withoutEnding(name)}.eta`);
      }
      this.findOutranked(
        root,
        originals.filter((original) => !isMullions(original)),
      );
    }
  }

  /** `others` gives the spelling of a template that is like none that is expected. */
  inspect(others: Spelling): void {
    const { survey } = this;
    for (const folder of this.themeFolders) {
      survey.inspect(folder, JSON_FILE, oneOf('theme'));
      survey.inspect(folder, FOLDER, oneOf('views', 'public', 'widgets', 'messages'));
      survey.expectNone(folder, {
        layouts: 'Move it into views/.',
        system: 'Move it into views/.',
        modules: 'Move it into views/.',
      });
    }
    const ejs: Spelling = (entry) =>
      this.spell(entry.folder, `${entry.stem}.eta`)?.slice(0, -'.eta'.length) ?? others(entry);
    const template: Spelling = (entry) => {
      const { folder, stem, ending } = entry;
      if (/^\.ejs$/i.test(ending)) return undefined;
      const expected = this.spell(folder, `${stem}.eta`) ?? this.spellWithoutHtml(folder, stem);
      if (ending !== '.eta' && ending === `.${this.viewExt}` && expected === `${stem}.eta`) return undefined;
      // Another engine's templates may share the folder.
      return expected?.slice(0, -'.eta'.length) ?? (/^\.eta/i.test(ending) ? others(entry) : undefined);
    };
    for (const folder of new Set([...this.roots].flatMap((root) => [...walkFolders(root, survey.list)]))) {
      survey.inspect(folder, TEMPLATE, template);
      survey.inspect(folder, EJS_TEMPLATE, ejs);
      survey.inspect(folder, FOLDER, ({ stem }) => this.spell(folder, stem));
      survey.inspect(folder, LANGUAGE_FOLDER, ({ file, stem }) => this.languageOf(file, stem));
      survey.inspectLinks(folder);
    }
  }

  private findOutranked(root: string, originals: string[]): void {
    const { survey } = this;
    const exists = (file: string): boolean => survey.list(path.dirname(file)).has(path.basename(file));
    for (const name of originals.length === 0 ? [] : walkFiles(root, survey.list)) {
      if (!isEjsFile(name, this.viewExt)) continue;
      const [file, twin] = [path.join(root, name), `${withoutEnding(name)}.eta`];
      const winner = originals.map((original) => path.join(original, twin)).find(exists);
      if (winner !== undefined && !exists(path.join(root, twin)))
        survey.report(file, ejsErrors.MULLION_EJS_OUTRANKED(survey.show(file), survey.show(winner)));
    }
  }

  private expect(root: string, inside: string): void {
    let folder = root;
    for (const name of inside.split('/')) {
      let names = this.expected.get(folder);
      if (names === undefined) this.expected.set(folder, (names = new Map<string, string[]>()));
      const spellings = names.get(looseName(name)) ?? [];
      if (!spellings.includes(name)) names.set(looseName(name), [...spellings, name]);
      folder += path.sep + name;
    }
  }

  private spell(folder: string, name: string): string | undefined {
    const spellings = this.expected.get(folder)?.get(looseName(name));
    return spellings?.includes(name) ? name : spellings?.[0];
  }

  /** `page.html.eta` is the view `page.html`, which is a slip only where `page` is expected and missing. */
  private spellWithoutHtml(folder: string, stem: string): string | undefined {
    const name = stem.endsWith('.html') ? this.spell(folder, stem.replace(/html$/, 'eta')) : undefined;
    return name === undefined || this.survey.list(folder).has(name) ? undefined : name;
  }

  private systemViewsIn(root: string): string[] {
    const names = [...this.survey.list(path.join(root, 'system')).keys()];
    return names.flatMap((name) => SYSTEM_VIEW.exec(name)?.map((stem) => `system/${stem.toLowerCase()}.eta`) ?? []);
  }

  /** The standard spelling of a folder that holds translations of the views beside it. */
  private languageOf(folder: string, name: string): string | undefined {
    if (!LANGUAGE.test(name) || name === this.language) return undefined;
    const beside = this.survey.list(path.dirname(folder));
    return [...this.survey.list(folder).keys()].some((view) => beside.has(view)) ? canonicalLanguage(name) : undefined;
  }
}
