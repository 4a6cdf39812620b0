import path from 'node:path';
import type { Options, Parser, Printer, SupportLanguage } from 'prettier';
import { MullionError } from '../../core/errors.js';
import { Source } from '../../view/compiler/source.js';
import { formatText } from './format-text.js';
import { loadPrettier } from './load-prettier.js';
import { type Site, Sites } from './site/sites.js';
import { DEFAULT_STYLE, styleFrom } from './style.js';

/** Prettier's printers cannot wait, so the parser does the work, and this is all of its tree. */
interface Formatted {
  text: string;
  length: number;
}

/** Prettier does not say when a run ends. So sites are read anew after this many times as long as reading them took. */
const REUSE = 10;

let recent = { sites: new Sites(), until: 0 };

async function siteOf(file: string): Promise<Site> {
  const started = performance.now();
  if (started > recent.until) recent = { sites: new Sites(), until: started };
  const site = await recent.sites.of(file);
  recent.until += (performance.now() - started) * REUSE;
  return site;
}

/** `ending` is that of a template which is given without a file. */
function parserFor(ending: string): Parser<Formatted> {
  return {
    astFormat: 'mullion',
    locStart: () => 0,
    locEnd: ({ length }) => length,
    async parse(text, options) {
      const file = path.resolve(options.filepath ?? `template.${ending}`);
      const [prettier, site] = [await loadPrettier(file), await siteOf(file)];
      try {
        const style = styleFrom(options);
        return { text: await formatText(text, { file, site, prettier, style }), length: text.length };
      } catch (error) {
        if (!(error instanceof MullionError && 'at' in error)) throw error;
        const { line, column } = new Source(file, file, text).position(Number(error.at));
        const message = `${error.code}: ${error.message} (${line}:${column})`;
        throw Object.assign(new SyntaxError(message, { cause: error }), { loc: { start: { line, column } } });
      }
    },
  };
}

/** The files that the plugin takes: `.eta` and `.ejs`. */
export const languages: SupportLanguage[] = [
  { name: 'Eta', parsers: ['mullion', 'eta'], extensions: ['.eta'], vscodeLanguageIds: ['eta'] },
  { name: 'EJS', parsers: ['ejs'], extensions: ['.ejs'], vscodeLanguageIds: ['ejs'] },
];

/** The values of Prettier's `parser` option. A file's ending chooses one. */
export const parsers: Record<string, Parser> = {
  mullion: parserFor('eta'),
  eta: parserFor('eta'),
  ejs: parserFor('ejs'),
};

/** For Prettier's own use. */
export const printers: Record<string, Printer> = { mullion: { print: ({ node }) => (node as Formatted).text } };

/** A template keeps its line endings, unless `endOfLine` is set. */
export const defaultOptions: Options = { endOfLine: DEFAULT_STYLE.endOfLine };
