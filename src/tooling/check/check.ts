import path from 'node:path';
import { Aliases } from '../../core/aliases.js';
import { orNothing } from '../../core/attempt.js';
import { MemoryCache } from '../../core/cache/memory-cache.js';
import { MullionError } from '../../core/errors.js';
import { listFolder } from '../../core/folders.js';
import { findBadOptions } from '../../core/kinds/options.js';
import { doubtfulOptions } from '../../server/application/startup/doubtful-options.js';
import { surveyFailedSite, surveySite } from '../../server/application/startup/survey-site.js';
import { APP_OPTION_KINDS } from '../../server/fastify/option-kinds.js';
import { Renderer } from '../../renderer/renderer.js';
import { surveyConfig } from '../cli/open-site.js';
import { isPackageFolder } from '../cli/package-folder.js';
import { checkBlocks } from './blocks.js';
import { Owners } from './classes/owners.js';
import { DataFlow } from './data.js';
import { errors } from './errors.js';
import { namesAddedByEvents } from './event-data.js';
import { reportSurvey } from './file-problems.js';
import { type Finding, Findings } from './findings.js';
import { checkOptionalData } from './inference/optional-data.js';
import { findWords, readSource, reportLoadFailure } from './load-failure.js';
import { openQuietly, type OpenSite, readSettings, type Settings } from './load.js';
import { checkElements } from './markup/elements.js';
import { FormChecker } from './markup/forms.js';
import { checkInlineHandlers } from './markup/inline-handlers.js';
import { checkWidgetPairs } from './markup/widget-pairs.js';
import { checkNames } from './names/check-names.js';
import { reportOutdatedOverrides } from './outdated-overrides.js';
import { checkSlotReads } from './slots/check-slots.js';
import { findWidgetReads } from './slots/widget-reads.js';
import { checkTypes } from './types/check-types.js';
import { Compiler, loadTypeScript, type TypeScript } from './types/compiler.js';
import type { TypeCheck } from './types/site-modules.js';
import { checkArguments } from './views/arguments.js';
import { ViewFiles } from './views/view-file.js';

export interface Report {
  /** How many of the site's templates were read. */
  views: number;
  /** False if the site did not load, so that names and types were not checked. */
  complete: boolean;
  findings: Finding[];
}

/** A site that has loaded, with what is found out once about its classes. */
export interface Subject {
  open: OpenSite;
  root: string;
  /** Only an editor does without. */
  compiler: Compiler | undefined;
  owners: Owners;
}

export type Analysis = Omit<TypeCheck, 'compiler'>;

/** Finds the mistakes in the site in a folder, without running a request. `strict` makes errors of what only inference finds. */
export async function checkSite(folder: string, { strict = false } = {}): Promise<Report> {
  const ts = loadTypeScript();
  const root = path.resolve(folder);
  let settings: Settings | undefined;
  let open: OpenSite;
  try {
    settings = await readSettings(root);
    open = await openQuietly(root, settings);
  } catch (error) {
    if (error instanceof MullionError && error.code === 'MULLION_BAD_USAGE') throw error;
    return checkBroken(error, root, settings);
  }
  try {
    return await checkLoaded(open, root, ts, strict);
  } finally {
    await open.close();
  }
}

async function checkLoaded(open: OpenSite, root: string, ts: TypeScript, strict: boolean): Promise<Report> {
  const findings = new Findings(open.basePath);
  findings.isStrict = strict;
  const compiler = new Compiler(ts, open.basePath);
  const subject = { open, root, compiler, owners: await Owners.load(open, compiler) };
  const files = new ViewFiles(findings);
  checkViews(subject, files, findings);
  checkFolders(subject, findings);
  return { views: files.count, complete: true, findings: findings.sorted() };
}

/** Follows the names in a site's views and classes, and the data that goes with them. */
export function analyse({ open, owners }: Subject, files: ViewFiles, findings: Findings): Analysis {
  const graph = checkNames(open, owners, files, findings);
  const added = namesAddedByEvents(open);
  for (const edge of added?.length === 0 ? [] : [...graph.views.values()].flatMap(({ edges }) => [...edges.values()])) {
    if (added === undefined) edge.open = true;
    else edge.extra = [...(edge.extra ?? []), ...added];
  }
  const vocabulary = open.site.renderer.engine.templates.options;
  const { roots, program: classes } = owners;
  const formats = open.site.renderer.engine.site.i18n.ownFormats;
  return { roots, classes, vocabulary, formats, graph, data: new DataFlow(graph), widgets: findWidgetReads(graph) };
}

/** The checks that an edit of a template can affect. */
export function checkViews(subject: Subject, files: ViewFiles, findings: Findings): Analysis {
  const { root, compiler } = subject;
  const analysis = analyse(subject, files, findings);
  const { graph, data, widgets } = analysis;
  data.report(findings);
  checkOptionalData(graph, data, findings);
  if (files.areWhole) checkSlotReads(graph, widgets, findings);
  // A package's blocks are for the layouts of the sites that use it.
  if (files.areWhole && !isPackageFolder(root)) checkBlocks(graph.views.keys(), data, findings);
  if (compiler !== undefined) checkTypes({ ...analysis, compiler }, findings);
  const { site } = subject.open;
  const forms = new FormChecker(site, subject.owners.controllers, graph);
  for (const view of files.own()) {
    checkArguments(view, graph, findings);
    forms.check(view, findings);
    checkInlineHandlers(view, site.policy, graph, findings);
  }
  checkMarkup(files, findings);
  return analysis;
}

/** The checks of what is on disk. They come last, so that they can leave out what has been reported. */
export function checkFolders({ open, root, compiler }: Subject, findings: Findings): void {
  const { basePath, site } = open;
  const { problem } = compiler ?? {};
  if (problem)
    findings.error(errors.MULLION_SITE_BROKEN(problem.message), readSource(problem.file, basePath), problem.at);
  reportSurvey(surveyConfig(root), basePath, findings);
  reportSurvey(surveySite(site, open.config, open.extensionPaths), basePath, findings);
  reportDoubtfulOptions(open, findings);
  reportOutdatedOverrides(site, findings);
}

function reportDoubtfulOptions({ config, configFile, basePath }: Settings, findings: Findings): void {
  if (configFile === undefined) return;
  const source = readSource(configFile, basePath);
  const at = ({ message }: MullionError): number => findWords(source, message.split('"')[1]!.split(/\.|\[\d+\]\.?/));
  for (const mistake of findBadOptions(config, APP_OPTION_KINDS)) findings.error(mistake, source, at(mistake));
  for (const doubt of doubtfulOptions(config)) findings.warn(doubt, source, at(doubt));
}

export function reportBroken(error: unknown, root: string, basePath: string, findings: Findings): void {
  const configFile = [...listFolder(root).keys()].find((name) => /^mullion\.config\.(?:ts|m?js)$/.test(name));
  reportLoadFailure(error, basePath, path.join(root, configFile ?? 'mullion.config.ts'), findings);
  reportSurvey(surveyConfig(root), basePath, findings);
  reportSurvey(surveyFailedSite(basePath), basePath, findings);
}

/** Reports why a site does not load, and what is wrong in each of its templates taken alone. */
function checkBroken(error: unknown, root: string, settings: Settings | undefined): Report {
  const basePath = settings?.basePath ?? root;
  const findings = new Findings(basePath);
  reportBroken(error, root, basePath, findings);

  const { tags, autoTrim, globals, directives, urlSchemes, attributeTypes } = settings?.config ?? {};
  const options = { basePath, debug: true, tags, autoTrim, globals, directives, urlSchemes, attributeTypes };
  const setup = { aliases: new Aliases(basePath), warn() {}, cache: () => new MemoryCache() };
  // Without the configuration, not even the marks of a tag are known.
  const renderer = settings && orNothing(() => new Renderer(options, setup));
  if (renderer === undefined) return { views: 0, complete: false, findings: findings.sorted() };

  const { templates, catalog } = renderer.engine;
  const files = new ViewFiles(findings);
  for (const folder of ['views', 'widgets', 'themes', 'modules'].map((name) => path.join(basePath, name))) {
    for (const name of catalog.disk.templatesIn(folder)) files.of(templates.fromFile(path.join(folder, name)));
  }
  checkMarkup(files, findings);
  return { views: files.count, complete: false, findings: findings.sorted() };
}

/** The checks that need nothing but a template's own text. */
export function checkMarkup(files: ViewFiles, findings: Findings): void {
  for (const view of files.own()) {
    checkWidgetPairs(view, findings);
    checkElements(view, findings);
  }
}
