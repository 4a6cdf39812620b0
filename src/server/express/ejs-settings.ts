import { createRequire } from 'node:module';
import type { Application } from 'express';
import type { Template } from '../../view/files/template.js';
import { isOtherTemplate } from '../../view/files/view-endings.js';
import { errors } from './errors.js';

type Settings = Record<string, unknown>;
type Engine = (...args: never[]) => unknown;

const MARKS = { openDelimiter: '<', delimiter: '%', closeDelimiter: '>' };
const UNFOLLOWED = [
  'rmWhitespace',
  'localsName',
  'outputFunctionName',
  'escape',
  'includer',
  'context',
  'root',
  'views',
];

/** The source of EJS's `renderFile`, or of ejs-mate's. Neither has a name or a mark to know it by. */
const EJS_ENGINE = /\btryHandleCache\(|\boptions\.locals\._layoutFile\b/;

const areEjs = new WeakMap<Engine, boolean>();
const marksOnModule = new WeakMap<Template, Settings>();

/** Those of `app.engine`, by ending. A sub-application inherits its parent's. */
export function enginesOf(app: Application): Record<string, Engine | undefined> {
  return (app as unknown as { engines: Record<string, Engine> }).engines;
}

function isEjs(engine: Engine): boolean {
  if (!areEjs.has(engine)) areEjs.set(engine, EJS_ENGINE.test(String(engine)));
  return areEjs.get(engine)!;
}

/** The endings besides `.ejs` that the application has given to EJS, as with `app.engine('html', ejs.renderFile)`. */
export function ejsEndingsOf(app: Application): string[] {
  const engines = enginesOf(app);
  const endings: string[] = [];
  for (const ending in engines) if (isOtherTemplate(ending, undefined) && isEjs(engines[ending]!)) endings.push(ending);
  return endings;
}

/** Keeps what an application has told EJS from being dropped in silence. */
export function checkEjsSettings(
  app: Application,
  view: Template,
  data: Settings,
  warn: (problem: string) => void,
): void {
  const options = (app.settings as Record<string, Settings | undefined>)['view options'];
  const unfollowed = (setting: string): void => warn(errors.MULLION_EJS_SETTING(setting, 'Remove it.').message);
  if (options != null) {
    refuseMarks(options, (name) => `${name} in "view options"`);
    for (const name of UNFOLLOWED) if (options[name]) unfollowed(`${name} in "view options"`);
  }
  // The module may serve other templates too, and data may have such a name by chance.
  if (!marksOnModule.has(view)) marksOnModule.set(view, moduleMarksFor(view));
  refuseMarks(marksOnModule.get(view)!, (name) => `ejs.${name}`);
  const { delimiter } = data;
  if (typeof delimiter === 'string' && hasTags(view, { delimiter }))
    refuseMarks({ delimiter }, (name) => `${name} in the view's data`);
  if (data.rmWhitespace === true) unfollowed("rmWhitespace in the view's data");
  const engine = enginesOf(app)['.ejs'];
  if (engine !== undefined && !isEjs(engine)) warn(errors.MULLION_EJS_ENGINE().message);
}

/** With other delimiters, the view's code would be sent to the visitor as text. */
function refuseMarks(given: Settings, describe: (name: string) => string): void {
  for (const name in MARKS) {
    if (given[name] && given[name] !== MARKS[name as keyof typeof MARKS])
      throw errors.MULLION_EJS_SETTING(describe(name), 'Write <% and %> in the views, and remove it.');
  }
}

/** What was set as `ejs.delimiter` and its like, if the application has loaded EJS and the view is written so. */
function moduleMarksFor(view: Template): Settings {
  const { cache } = createRequire(import.meta.url);
  const loaded = Object.keys(cache).filter((file) => /[\\/]ejs[\\/]lib[\\/](?:cjs[\\/])?ejs\.js$/.test(file));
  return loaded.map((file) => cache[file]!.exports as Settings).find((marks) => hasTags(view, marks)) ?? {};
}

/** Whether a view has a tag with these delimiters. */
function hasTags({ text }: Template, given: Settings): boolean {
  const [open, mark, close] = Object.entries(MARKS).map(([name, usual]) => (given[name] as string) || usual);
  return text.includes(`${mark}${close}`) && ['=', '-', ' '].some((sign) => text.includes(`${open}${mark}${sign}`));
}
