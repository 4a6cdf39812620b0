import path from 'node:path';
import type { Site } from '../../server/application/site.js';
import type { Config } from '../../server/fastify/config.js';
import { ASSET_PATH } from '../../view/assets/asset-urls.js';
import { VITE_FOLDER } from '../../view/assets/vite/vite.js';
import { readSettings } from '../check/load.js';
import { findSite, openSite, surveyConfig } from '../cli/open-site.js';
import { Addresses, pathOf } from './addresses.js';
import { findBrokenAssets } from './broken-assets.js';
import { type BuiltFile, Crawler, type CrawlSetup } from './crawler.js';
import { errors } from './errors.js';
import { GuestSessions } from './guest-sessions.js';
import { chooseFolder } from './output/choose-folder.js';
import { OutFolder } from './output/out-folder.js';
import { NOT_FOUND_PAGE } from './read-answer.js';
import { Report } from './report.js';
import { SiteClient } from './site-client.js';
import { filePaths, listedUrls, servedFolders } from './start-urls.js';

const MAX_PAGES = 20_000;

export interface BuildRequest extends Pick<CrawlSetup, 'onlyAssets' | 'onProgress'> {
  /** The default is `dist` in the site's folder. */
  out: string | undefined;
  /** Is told of what the site logs. */
  warn: (message: string) => void;
}

export interface Built {
  out: string;
  files: BuiltFile[];
  removed: number;
  report: Report;
}

/** Writes the site in a folder as static files. */
export async function buildSite(folder: string | undefined, request: BuildRequest): Promise<Built> {
  const root = findSite(folder);
  surveyConfig(root).finish(request.warn);
  const { config } = await readSettings(root);
  const client = new SiteClient(request.warn);
  const { app, site } = await openSite(root, {
    debug: false,
    // A nonce that every visitor gets is no secret, and the header that names it would not be sent.
    csp: false,
    logger: client.logger,
    fastify: { ...config.fastify, loggerInstance: undefined },
  });
  try {
    client.attach(app);
    site.app.services = { ...site.app.services, sessions: new GuestSessions() };
    const { vite } = site.renderer.engine.catalog.site;
    const served = [...servedFolders(site, config).map((each) => each.root), vite?.settings.outDir ?? []].flat();
    const out = path.resolve(request.out ?? path.join(root, 'dist'));
    const output = OutFolder.open<BuiltFile>(chooseFolder(out, root, site, served));
    try {
      return { out, ...(await write(site, config, { ...request, client, folder: output })) };
    } finally {
      output.discardDrafts();
    }
  } finally {
    await app.close();
  }
}

async function write(
  site: Site,
  config: Config,
  setup: Omit<CrawlSetup, 'addresses' | 'report' | 'maxPages'>,
): Promise<Omit<Built, 'out'>> {
  const { folder, onlyAssets } = setup;
  const addresses = new Addresses(site.app.urlManager);
  const report = new Report();
  const crawler = new Crawler({ ...setup, addresses, report, maxPages: config.build?.maxPages ?? MAX_PAGES });
  if (onlyAssets) {
    const { catalog } = site.renderer.engine;
    for (const url of catalog.publisher.all().keys())
      crawler.add({ url: new URL(url, addresses.origin), need: 'required' }, 'It is an asset of the site.');
    report.errors.push(...findBrokenAssets(catalog));
  } else await addPages(crawler, site, config, addresses);
  await crawler.run();

  // Pages that are still open, or cached, ask for old assets. And a build that failed does not know what is stale.
  const { blocked, removed, kept } = folder.commit(!onlyAssets && report.errors.length === 0);
  for (const [{ visit }, obstacle] of blocked) {
    const problem = `${obstacle} is in the way in the output folder, and no build wrote it`;
    report.errors.push(errors.MULLION_NO_FILE_FOR_URL(pathOf(visit.url), problem, 'Move or remove that.'));
  }
  for (const name of kept) report.doubt('kept', name);
  const unwritten = new Set(blocked.map(([file]) => file));
  return { files: [...folder.added].filter((file) => !unwritten.has(file)), removed, report };
}

async function addPages(crawler: Crawler, site: Site, config: Config, addresses: Addresses): Promise<void> {
  const listed = await listedUrls(site, config, addresses);
  const homes = ['', ...(site.app.urlManager.languages?.all ?? []).map((language) => `/${language}`)];
  // A site that lists its pages need not have a home page.
  const need = listed.length > 0 && !site.routes.has('') ? 'guess' : 'required';
  for (const home of homes) crawler.add({ url: addresses.at(`${home}/`), need }, 'It is the home page.');
  for (const url of listed) crawler.add({ url, need: 'required', isNavigation: true }, 'It is listed in build.urls.');
  for (const home of homes) {
    const url = addresses.at(home + NOT_FOUND_PAGE);
    crawler.add({ url, need: 'required' }, 'It is the page for a URL that does not exist.')!.isForNotFound = true;
  }
  // Vite's scripts put together the URLs of what they load.
  for (const name of site.renderer.engine.catalog.site.vite?.build?.files.keys() ?? [])
    crawler.add(
      { url: addresses.at(`${ASSET_PATH}${VITE_FOLDER}/${encodeURI(name)}`), need: 'required' },
      'Vite built it.',
    );
  for (const folder of servedFolders(site, config)) {
    for (const file of filePaths(folder)) {
      const visit = crawler.add({ url: addresses.at(file), need: 'guess' }, `It is a file in ${folder.root}.`);
      if (visit !== undefined) visit.isFile = true;
    }
  }
}
