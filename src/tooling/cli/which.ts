import { openSite } from './open-site.js';
import { readLanguage, searchFor } from './view-search.js';

/** Prints each place that a view is looked for in, and the winner. */
export async function which(view: string, folder: string | undefined, options: Record<string, unknown>): Promise<void> {
  const { app, site } = await openSite(folder);
  try {
    const usual = typeof site.theme === 'string' ? site.theme : undefined;
    const { theme = usual, language = app.language } = options as Record<string, string | undefined>;
    const { themes, engine } = site.renderer;
    const search = searchFor(site, view, theme === undefined ? theme : themes.get(theme), readLanguage(language));
    const winner = search.attempts.find(({ exists }) => exists);
    if (winner === undefined) throw search.notFound();
    console.log(`${view}, ${theme === undefined ? 'with no theme' : `in the theme ${theme}`}, in ${language}:\n`);
    const reached = search.attempts.indexOf(winner);
    for (const [index, { file, exists, isOutranked }] of search.attempts.entries()) {
      const verdict = index < reached ? 'missing' : index === reached ? 'WINS' : exists ? 'overridden' : undefined;
      if (isOutranked) console.log(`  ${'ignored'.padEnd(10)}  ${engine.templates.show(file)} (a .eta file wins)`);
      else if (verdict !== undefined) console.log(`  ${verdict.padEnd(10)}  ${engine.templates.show(file)}`);
    }
  } finally {
    await app.close();
  }
}
