import { readFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../core/attempt.js';
import { decodeText } from '../../core/text-file.js';
import type { Site } from '../../server/application/site.js';
import { DEFAULT_MARKS } from '../../view/compiler/syntax/tags.js';
import type { Theme, ThemeOptions } from '../../view/files/themes.js';
import { type Home, Homes } from '../overrides/homes.js';
import { readRecord, recordFileOf, writeRecord } from '../overrides/record.js';
import { errors } from './errors.js';
import { openSite } from './open-site.js';
import { readLanguage, searchFor } from './view-search.js';
import { checkWritable, writeNewFiles } from './write-files.js';

export async function override(
  view: string,
  folder: string | undefined,
  options: Record<string, unknown>,
): Promise<void> {
  const { app, site } = await openSite(folder);
  try {
    copyView(site, view, options);
  } finally {
    await app.close();
  }
}

/**
 * Copies the view that wins now to the first place that is tried: in a theme, or else in the site's own views. It
 * records the text that it copied, so that a later change to the original can be merged. It returns the copy's path.
 */
export function copyView(site: Site, view: string, options: Record<string, unknown>): string {
  const { app } = site;
  const { catalog } = site.renderer.engine;
  const { themes, templates } = catalog;
  const show = (file: string): string => templates.show(file);
  const homes = new Homes(catalog);
  // In a theme's own folder, that theme is all that there is to write to.
  const ownTheme = homes.of(path.join(app.basePath, 'theme.json')).theme?.name;
  const { theme: name = ownTheme, language: tag = app.sourceLanguage } = options as Record<string, string | undefined>;
  const language = readLanguage(tag);
  const theme = name === undefined ? name : themes.get(name);
  const search = searchFor(site, view, theme, language);
  const source = search.attempts.find(({ exists }) => exists);
  if (source === undefined) throw search.notFound();
  if (source.space.prefix === undefined) throw errors.MULLION_BAD_USAGE(`No theme applies to ${show(source.file)}.`);
  // In the winner's own tree, where the views that it includes by relative names are.
  const { isEjs } = templates.fromFile(source.file);
  const first = search.attempts.find(
    ({ space, file }) => space === (search.ownSpace ?? source.space) && (!isEjs || file.endsWith('.ejs')),
  )!;
  const heir = theme?.isShipped ? heirOf(theme, first.file, catalog.site) : undefined;
  const target = { ...first, file: heir?.file ?? first.file };
  const home = heir?.home ?? homes.of(target.file);
  const recordFile = recordFileOf(home.folder, target.file);
  checkWritable(app.basePath, target.file);
  checkWritable(app.basePath, recordFile);
  // One that an earlier override left behind is replaced, unless it is a later Mullion's.
  readRecord(recordFile, show(recordFile));

  const bytes = readFileSync(source.file);
  writeNewFiles(app.basePath, { ...heir?.files, [path.relative(app.basePath, target.file)]: bytes });
  console.log(`  from     ${show(source.file)}`);
  const [from, to] = [source, target].map(({ file }) => templates.fromFile(file).options.tags ?? DEFAULT_MARKS);
  if (from!.join() !== to!.join())
    console.log(
      `\nThe original is written with ${from!.join(' and ')}. Change those to the site's ${to!.join(' and ')}.`,
    );
  const text = orNothing(() => decodeText(bytes, source.file));
  if (text === undefined) console.log('\nThe original is not valid UTF-8, so no record of it was made.');
  // A module's first error page hides no view of its own tree, so it has no original to follow.
  else if (target.space === source.space) {
    const original = homes.nameOf(source.file, home);
    writeRecord(recordFile, { original, text, language: language === app.sourceLanguage ? undefined : language });
  }

  if (name !== undefined || typeof site.theme !== 'string') return target.file;
  const { attempts } = searchFor(site, view, themes.get(site.theme), language);
  const rival = attempts.find(({ exists, file }) => exists || file === target.file)!;
  if (rival.file !== target.file) console.log(`\nIn the site's theme, ${show(rival.file)} still wins over it.`);
  return target.file;
}

/** A shipped theme is not the site's to change. The copy goes into a new theme of the same name, which extends it. */
function heirOf({ name, folder: shipped }: Theme, file: string, { basePath, themePath }: ThemeOptions): Heir {
  const folder = path.join(themePath, name);
  return {
    home: { folder, label: `theme ${name}` },
    file: path.join(folder, path.relative(shipped, file)),
    files: {
      [path.relative(basePath, path.join(folder, 'theme.json'))]: `{ "extends": "${path.basename(shipped)}" }\n`,
    },
  };
}

interface Heir {
  home: Home;
  /** Where the copy goes. */
  file: string;
  /** What makes the theme, by paths from the site. */
  files: Record<string, string>;
}
