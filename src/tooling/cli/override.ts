import { readFileSync } from 'node:fs';
import path from 'node:path';
import { errors } from './errors.js';
import { openSite } from './open-site.js';
import { readLanguage, searchFor } from './view-search.js';
import { writeNewFiles } from './write-files.js';

/** Copies the view that wins now to the first place that is tried: in a theme, or else in the site's own views. */
export async function override(
  view: string,
  folder: string | undefined,
  options: Record<string, unknown>,
): Promise<void> {
  const { app, site } = await openSite(folder);
  try {
    const { theme: name, language = app.sourceLanguage } = options as Record<string, string | undefined>;
    const { themes, engine } = site.renderer;
    const show = (file: string): string => engine.templates.show(file);
    const search = searchFor(site, view, name === undefined ? name : themes.get(name), readLanguage(language));
    const source = search.attempts.find(({ exists }) => exists);
    if (source === undefined) throw search.notFound();
    if (source.space.prefix === undefined) throw errors.MULLION_BAD_USAGE(`No theme applies to ${show(source.file)}.`);
    // In the winner's own tree, where the views that it includes by relative names are.
    const target = search.attempts.find(({ space }) => space === source.space)!;
    const file = path.relative(app.basePath, target.file);
    writeNewFiles(app.basePath, { [file]: readFileSync(source.file) });
    console.log(`  from     ${show(source.file)}`);

    if (name !== undefined || typeof site.theme !== 'string') return;
    const { attempts } = searchFor(site, view, themes.get(site.theme), readLanguage(language));
    const rival = attempts.find(({ exists, file }) => exists || file === target.file)!;
    if (rival.file !== target.file) console.log(`\nIn the site's theme, ${show(rival.file)} still wins over it.`);
  } finally {
    await app.close();
  }
}
