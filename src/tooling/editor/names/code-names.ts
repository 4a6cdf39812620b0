import { CompletionItemKind } from 'vscode-languageserver';
import { Request } from '../../../server/http/request.js';
import { Session } from '../../../services/session/session.js';
import { User } from '../../../services/user/user.js';
import { Page } from '../../../view/page/page.js';
import { isVariableName } from '../../check/types/view-module.js';
import type { ViewFile } from '../../check/views/view-file.js';
import { makeDraft } from '../text/draft.js';
import type { Outline } from '../text/outline.js';
import type { Spot } from '../text/spot.js';
import { dataOf } from './data-names.js';
import { type Entry, merged, type Names, placeIn } from './entry.js';
import type { Surroundings } from './surroundings.js';
import { TypedView } from './typed-view.js';
import { vocabularyOf } from './vocabulary-names.js';

/** It takes the place of the name that is being typed, which may be empty, or a keyword, or an unknown `$` name. */
const BLANK = 'mullionBlank';

interface Draft {
  view: ViewFile;
  data: Entry[];
  typed: TypedView | undefined;
}

/** The variables, data and members that may stand at a spot in code. */
export class CodeNames implements Names {
  constructor(
    private readonly here: Surroundings,
    private readonly text: string,
    private readonly spot: Spot & { owner?: string },
    private readonly outlineOf: (text: string) => Outline,
  ) {}

  list(): Entry[] {
    const { owner, start } = this.spot;
    // `it` has no type, so its members are looked up as the variables that they also are.
    const at = owner === 'it' ? this.startOfOwner() : start;
    const { view, data = [], typed } = this.draft(BLANK, at) ?? {};
    const known = typed?.complete(BLANK, at) ?? [];
    const withTypes = (entries: Entry[]): Entry[] => {
      const details = new Map(known.map(({ name, detail }) => [name, detail]));
      return entries.map((entry) => ({ ...entry, detail: details.get(entry.name) ?? entry.detail }));
    };
    const vocabulary = vocabularyOf(this.here);
    if (owner === 'it') return withTypes(data);
    if (owner === 'this') {
      const methods = vocabulary.flatMap((each) =>
        each.name.startsWith('this.') ? { ...each, name: each.name.slice(5) } : [],
      );
      return merged([...known, ...(this.here.ownWidgets.length > 0 && !typed ? data : []), ...methods]);
    }
    if (owner !== undefined) return known.length > 0 ? known : this.membersAtRunTime(owner);
    const locals = Array.from(typed ? [] : (view?.reads.locals ?? []), (name) => ({
      name,
      kind: CompletionItemKind.Variable,
    }));
    const names = vocabulary.filter(({ name }) => !name.includes('.'));
    return merged([
      ...withTypes(data),
      ...locals,
      ...known.filter(({ detail, name }) => detail && !name.startsWith('$') && name !== 'it'),
      ...names,
      ...known,
    ]);
  }

  find(name: string): Entry | undefined {
    const { owner, start, quote } = this.spot;
    if (name === '' || quote !== undefined) return undefined;
    const { view, data = [], typed } = this.draft(name, start) ?? {};
    const found = typed?.describe(name, start, ...(owner === 'it' ? [this.startOfOwner()] : []));
    const local = view && owner === undefined ? variableAt(view, name, start) : undefined;
    if (local !== undefined) return found ?? local;
    const isData = owner === undefined || owner === 'it' || (owner === 'this' && !found?.places?.length);
    const datum = isData ? data.find((each) => each.name === name) : undefined;
    if (datum !== undefined)
      return { ...datum, detail: (found?.isFree ? found.detail : undefined) ?? datum.detail ?? found?.detail };
    const word = vocabularyOf(this.here).find(
      (each) => each.name === (owner === undefined ? name : `${owner}.${name}`),
    );
    if (word === undefined) return found ?? this.membersAtRunTime(owner).find((each) => each.name === name);
    return merged([word, ...(found && name.startsWith('$') ? [found] : [])])[0];
  }

  /** The view with a word in the place of the text from `start` to the end of the spot. */
  private draft(word: string, start: number): Draft | undefined {
    const { here, text, spot } = this;
    const template = here.catalog.templates.fromFile(here.file);
    const view = makeDraft(template, this.outlineOf(text.slice(0, start) + word), text.slice(spot.end));
    const analysis = view && here.kept.analyseWith(view);
    if (view === undefined || !analysis?.graph.views.has(view)) return undefined;
    const data = dataOf(view, analysis);
    // Only the names that a view reads are given to TypeScript.
    for (const { name } of data) if (isVariableName(name)) view.reads.free.add(name);
    const { compiler } = here.kept.subject;
    return { view, data, typed: compiler && new TypedView(view, analysis, compiler, here.kept.basePath) };
  }

  /** Where `it` starts, which EJS calls `locals`. */
  private startOfOwner(): number {
    return Math.max(...['it', 'locals'].map((name) => this.text.lastIndexOf(name, this.spot.start - 1)));
  }

  /** For what has no type: the members of a global, and of the `$` names that exist without a request. */
  private membersAtRunTime(path: string | undefined): Entry[] {
    const { catalog, site, themes } = this.here;
    const [first = '', ...rest] = path?.split('.') ?? [];
    const { globals, variables } = catalog.templates.options;
    const samples: Record<string, () => unknown> = {
      $page: () => ({ __proto__: Page.prototype, settings: themes[0]?.pageSettings }),
      $html: () => (variables.get('$html') as () => unknown)(),
      $format: () => catalog.site.i18n.locale(catalog.site.language).format,
      $app: () => site.app,
      $request: () => Request.prototype,
      $user: () => User.prototype,
      $session: () => Session.prototype,
    };
    const start = globals.has(first)
      ? globals.get(first)
      : Object.hasOwn(samples, first)
        ? samples[first]!()
        : undefined;
    const value = rest.reduce(
      (holder, key) => Object.getOwnPropertyDescriptor(holder ?? {}, key)?.value as unknown,
      start,
    );
    return namesOn(value).map((name) => ({ name, kind: CompletionItemKind.Property, detail: `${path}.${name}` }));
  }
}

/** The template's own variable that a name refers to, if it is one. */
function variableAt({ names, script, source }: ViewFile, name: string, at: number): Entry | undefined {
  const offsetOf = (node: object): number => script.sourceOffset((node as { start: number }).start);
  const variable = names.scopes.scopes
    .flatMap((scope) => scope.variables)
    .find(
      (each) =>
        each.name === name &&
        [...each.identifiers, ...each.references.map((use) => use.identifier)].some((node) => offsetOf(node) === at),
    );
  return (
    variable && {
      name,
      kind: CompletionItemKind.Variable,
      places: variable.identifiers.map((node) => placeIn(source, offsetOf(node))),
    }
  );
}

function namesOn(value: unknown): string[] {
  if (Object(value) !== value || value === Object.prototype || value === Function.prototype) return [];
  const own = typeof value === 'function' ? Object.keys(value) : Object.getOwnPropertyNames(value);
  return [...new Set([...own, ...namesOn(Object.getPrototypeOf(value))])].filter(
    (name) => name !== 'constructor' && /^[a-z]\w*$/i.test(name),
  );
}
