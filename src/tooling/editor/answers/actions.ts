import { existsSync } from 'node:fs';
import path from 'node:path';
import { type CodeAction, CodeActionKind, type Range } from 'vscode-languageserver';
import { pathBelow } from '../../../view/files/view-space.js';
import type { Finding } from '../../check/findings.js';
import { languagesOf } from '../../check/names/trees.js';
import { isInSite } from '../../cli/write-files.js';
import { COMMANDS } from '../channel.js';
import { NamedWidget } from '../names/widget-names.js';
import type { Document } from '../site/document.js';
import type { KeptSite } from '../site/kept-site.js';
import type { Marks } from '../text/code-tags.js';
import type { Cursor } from './cursor.js';
import { correctionOf, toDiagnostic } from './diagnostics.js';

/** The quick fixes for the findings on some lines. A client may ask with the cursor anywhere on a line. */
export function fixesIn(
  findings: Finding[],
  { start, end }: Range,
  document: Document,
  site: KeptSite,
  marks: Marks,
): CodeAction[] {
  const onLines = findings.filter(({ line }) => start.line < line && line <= end.line + 1);
  const isAtCursor = (finding: Finding): boolean => {
    const { range } = toDiagnostic(finding, document);
    return (
      document.offsetAt(range.start) <= document.offsetAt(end) &&
      document.offsetAt(start) <= document.offsetAt(range.end)
    );
  };
  return (onLines.some(isAtCursor) ? onLines.filter(isAtCursor) : onLines).flatMap((finding) => {
    const shared = { kind: CodeActionKind.QuickFix, diagnostics: [toDiagnostic(finding, document)] };
    const correction = correctionOf(finding, document, marks);
    const missing = homeOfMissing(finding, document, site);
    const actions: CodeAction[] = [];
    if (correction !== undefined) {
      const edit = { changes: { [document.uri]: correction.edits } };
      actions.push({ ...shared, title: `Change to "${correction.meant}"`, isPreferred: true, edit });
    }
    if (missing !== undefined)
      actions.push({
        ...shared,
        ...running(`Create the missing view ${missing}`, COMMANDS.create, document.uri, missing),
      });
    return actions;
  });
}

/** Offers each theme that has no copy yet: of the view or the widget at the cursor, or else of the open view. */
export function overridesAt({ here, spot, document }: Cursor): CodeAction[] {
  const named =
    spot.kind === 'view'
      ? here.viewsNamed(spot.call, spot.name)
      : spot.kind === 'widget'
        ? new NamedWidget(here, spot.name).views
        : undefined;
  const [view] = named ?? here.visits.map((visit) => visit.view);
  const prefix = view?.folder.space.prefix;
  if (view === undefined || prefix === undefined || !existsSync(view.template.source.file)) return [];
  const name = path.posix.join(prefix, view.name);
  const subject = named ? `the view "${name}"` : 'this view';
  const { basePath } = here.kept;
  const isInSiteAlready = view.withOriginals().some(({ template }) => isInSite(basePath, template.source.file));
  // An override in a theme that Mullion ships is the rarer wish, so the site's own themes come first.
  const themes = here.themes.toSorted((a, b) => Number(a?.isShipped ?? false) - Number(b?.isShipped ?? false));
  return themes.flatMap((theme) => {
    const winner = here.catalog
      .searchPath(theme, here.catalog.site.sourceLanguage)
      .lookUp(`./${view.name}`, view.folder.space.root, here.visits[0]!.scene.module);
    const hasCopy = theme
      ? pathBelow(theme.folder, winner?.template.source.file ?? '') !== undefined && !theme.isShipped
      : isInSiteAlready;
    if (winner === undefined || hasCopy || (theme && !theme.isShipped && !isInSite(basePath, theme.folder))) return [];
    const title = `Override ${subject} in ${theme ? `the theme "${theme.name}"` : "the site's views"}`;
    return {
      kind: CodeActionKind.Refactor,
      ...running(title, COMMANDS.override, document.uri, name, theme?.name ?? null),
    };
  });
}

function running(title: string, command: string, ...args: unknown[]): Pick<CodeAction, 'title' | 'command'> {
  return { title, command: { title, command, arguments: args } };
}

/** Of the paths that were tried for a view, the one where its original belongs: not an override, nor a translation. */
function homeOfMissing(
  { code, message }: Finding,
  document: Document,
  { basePath, engine }: KeptSite,
): string | undefined {
  const tried = code === 'MULLION_VIEW_NOT_FOUND' ? (message.split('\nTried:\n')[1]?.split('\n') ?? []) : [];
  const files = tried.map((line) => path.resolve(basePath, line.trim())).filter((file) => isInSite(basePath, file));
  const { viewPath } = engine.roots.application;
  const inTheme = (file: string): string | undefined =>
    engine.catalog.themes.paths().find((folder) => pathBelow(folder, file));
  const faults = [
    (file: string) => pathBelow(basePath, file)!.startsWith('.'),
    (file: string) => inTheme(file) !== undefined,
    (file: string) => inTheme(file) !== undefined && inTheme(file) !== inTheme(document.file),
    (file: string) => /^(?:widgets|modules)\//.test(pathBelow(viewPath, file) ?? ''),
    (file: string) => languagesOf([{ name: pathBelow(basePath, file)! }]).length > 0,
    (file: string) => path.extname(file) !== path.extname(document.file),
  ];
  const best = faults.reduce(
    (left, hasFault) => (left.every(hasFault) ? left : left.filter((file) => !hasFault(file))),
    files,
  );
  return best[0] && pathBelow(basePath, best[0]);
}
