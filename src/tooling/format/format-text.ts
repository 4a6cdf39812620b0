import { withinStack } from '../../view/compiler/compile-failures.js';
import { syntaxOf } from '../../view/files/template.js';
import { TagFormatter } from './code/format-tags.js';
import type { Prettier } from './load-prettier.js';
import { indentMarkup } from './markup/indent.js';
import { Outline } from './markup/outline.js';
import { ParsedTemplate } from './parsed-template.js';
import type { Site } from './site/sites.js';
import { namedViews } from './site/view-uses.js';
import { indentUnit, type Style } from './style.js';

export interface Job {
  /** An absolute path. */
  file: string;
  site: Site;
  prettier: Prettier;
  style: Style;
}

/** These compile as HTML does, but their white space is not a browser's to collapse. */
const OTHER_LANGUAGE =
  /\.(?:text|md|markdown|svg|rss|atom|csv|tsv|ics|json|ya?ml|toml|ini|css|[cm]?[jt]s|sql|sh)\.\w+$/i;

/** Prettier itself may change its own output once more. */
const MOST_ROUNDS = 5;

/** Formats a template whose lines end in `\n`. If it does not parse, the error has the offset as `at`. */
export async function formatText(text: string, job: Job): Promise<string> {
  let template = new ParsedTemplate(text, job.file, job.site.settings);
  if (syntaxOf(job.file) !== 'html' || OTHER_LANGUAGE.test(job.file)) return text;
  // Only a text that formats to itself is given out, so formatting twice is formatting once.
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const formatted = await formatOnce(template, job);
    if (formatted.text === template.text) return formatted.text;
    template = formatted;
  }
  return text;
}

function formatOnce(template: ParsedTemplate, { file, site, prettier, style }: Job): Promise<ParsedTemplate> {
  const surroundings = site.surroundings.with(template.text);
  const [indented, outline] = withinStack(template.script, () => {
    const before = Outline.of(template, surroundings);
    const isKept = surroundings.keepsView(file, namedViews(template));
    const after = isKept ? template : indentMarkup(template, before, indentUnit(style), (call) => site.edges.of(call));
    return [after, after === template ? before : Outline.of(after, surroundings)] as const;
  });
  return new TagFormatter(indented, outline, prettier, style).format();
}
