import { type Addresses, pathOf } from './addresses.js';
import { errors } from './errors.js';
import type { Link } from './links/link.js';
import { fileNameOf, foldName, isRefusedByWindows } from './output/file-names.js';
import type { OutFile, OutFolder } from './output/out-folder.js';
import { AnswerReader, type Content, type Failure, type FoundLink, NOT_FOUND_PAGE } from './read-answer.js';
import type { Report } from './report.js';
import type { SiteClient } from './site-client.js';

/** How many requests are under way at once. */
const IN_FLIGHT = 16;
const TIMEOUT = 120_000;
const NEEDS: Link['need'][] = ['guess', 'wanted', 'required'];

/** A URL that the build is to ask for. */
export interface Visit {
  url: URL;
  need: Link['need'];
  /** A sentence that says what led to it. */
  origin: string;
  /** Whether it is known to be a file's, so that it is no page even if an action would answer it. */
  isFile?: boolean;
  /** Whether it is meant to give the page of error 404. */
  isForNotFound?: boolean;
  /** The links to its path that have a query, each with the page that it is on. */
  queries?: Map<string, string>;
  outcome?: Failure | Pick<Content, 'kind'>;
  redirectsTo?: Visit;
}

export interface BuiltFile extends OutFile, Pick<Content, 'kind' | 'identity'> {
  visit: Visit;
}

export interface CrawlSetup {
  client: SiteClient;
  addresses: Addresses;
  folder: OutFolder<BuiltFile>;
  report: Report;
  maxPages: number;
  /** Whether to follow links to hashed assets and to nothing else. */
  onlyAssets: boolean;
  onProgress(done: number, total: number, url: string): void;
}

/**
 * Follows a site's links, and hands each answer to the output folder. Several requests run at once, but their answers
 * are taken in the order of asking. So timing never decides which page is blamed, or where the limit falls.
 */
export class Crawler {
  private readonly queue: Visit[] = [];
  private readonly visits = new Map<string, Visit>();
  private readonly folded = new Map<string, BuiltFile>();
  private readonly reader: AnswerReader;
  private pages = 0;

  constructor(private readonly setup: CrawlSetup) {
    this.reader = new AnswerReader(setup.addresses, (content) => setup.folder.draft(content));
  }

  /** `from` is the page that has the link. Undefined if the URL is not the site's to write. */
  add({ url, need, isNavigation }: FoundLink, origin: string, from?: string): Visit | undefined {
    const { addresses, report, onlyAssets } = this.setup;
    if (onlyAssets && !addresses.isAsset(url)) return undefined;
    if (!addresses.isBelowBase(url)) {
      if (need !== 'guess') report.doubt('outside', `${pathOf(url)}${from ? `, on ${from}` : ''}`);
      return undefined;
    }
    const query = isNavigation && addresses.isPaged(url) ? url.search : '';
    const path = url.pathname === addresses.baseUrl ? `${url.pathname}/` : url.pathname;
    const key = path.replace(/%[\da-f]{2}/gi, (code) => code.toUpperCase()) + query;
    let visit = this.visits.get(key);
    if (visit === undefined) {
      visit = { url: new URL(url.origin + path + query), need: 'guess', origin };
      this.visits.set(key, visit);
      this.queue.push(visit);
    }
    if (url.search !== query) {
      if (need !== 'guess' && !visit.queries?.has(url.search))
        (visit.queries ??= new Map()).set(url.search, from ?? 'build.urls');
    } else if (NEEDS.indexOf(need) > NEEDS.indexOf(visit.need)) Object.assign(visit, { need, origin });
    return visit;
  }

  async run(): Promise<void> {
    const { queue, setup } = this;
    const running = new Map<Visit, Promise<Content | Failure | undefined>>();
    let started = 0;
    for (const [index, visit] of queue.entries()) {
      for (; started < Math.min(queue.length, index + IN_FLIGHT); started++) {
        const next = queue[started]!;
        running.set(next, this.isWithinLimit(next) ? this.fetch(next) : Promise.resolve(undefined));
      }
      const result = await running.get(visit);
      running.delete(visit);
      if (result !== undefined) this.take(visit, result);
      setup.onProgress(index + 1, queue.length, pathOf(visit.url));
    }
    for (const visit of queue) await this.judge(visit);
  }

  private isWithinLimit({ url, isFile, isForNotFound, origin }: Visit): boolean {
    const { addresses, maxPages, report } = this.setup;
    if (isFile || isForNotFound || addresses.isAsset(url) || ++this.pages <= maxPages) return true;
    if (this.pages === maxPages + 1) report.errors.push(errors.MULLION_TOO_MANY_PAGES(maxPages, pathOf(url), origin));
    return false;
  }

  private async fetch({
    url,
    isForNotFound = false,
  }: Pick<Visit, 'url' | 'isForNotFound'>): Promise<Content | Failure> {
    try {
      return await this.setup.client.get(url, TIMEOUT, (answer) => this.reader.read(url, answer, isForNotFound));
    } catch (error) {
      return { kind: 'failed', problem: error instanceof Error ? error.message : String(error) };
    }
  }

  private take(visit: Visit, result: Content | Failure): void {
    if ('problem' in result) return void (visit.outcome = result);
    const { addresses, report } = this.setup;
    const { kind, links, doubts, survived } = result;
    // One theme's public file may be an address that an action answers under another.
    if (visit.isFile && visit.need === 'guess' && kind !== 'public' && kind !== 'asset') return;
    visit.outcome = { kind };
    if (!this.place(visit, result)) return;

    const shown = pathOf(visit.url);
    for (const doubt of doubts) report.doubt(doubt, shown);
    for (const error of survived) report.doubt('survived', `${shown}: ${error.split('\n', 2).join(' ')}`);
    const origin = `${shown} ${kind === 'redirect' ? 'redirects' : 'links'} to it.`;
    for (const link of links) {
      // Its links to itself, as in another language, are to more such pages.
      const isForNotFound = visit.isForNotFound && link.url.pathname.endsWith(NOT_FOUND_PAGE);
      const url = isForNotFound ? new URL(link.url.pathname, link.url) : link.url;
      // Mullion's own such page links to the home page, which a site that lists its pages need not have.
      const need = visit.isForNotFound && url.href === addresses.at('/').href ? 'guess' : link.need;
      const target = this.add({ ...link, url, need }, origin, shown);
      if (target && isForNotFound) target.isForNotFound = true;
      if (kind === 'redirect') visit.redirectsTo = target;
    }
  }

  /** Returns false if there is no file for it. */
  private place(visit: Visit, { kind, draft, isHtml, identity, links }: Content): boolean {
    const { addresses, folder, report } = this.setup;
    const shown = pathOf(visit.url);
    const refuse = (problem: string): false => {
      report.errors.push(errors.MULLION_NO_FILE_FOR_URL(shown, problem, visit.origin));
      return false;
    };
    const path = addresses.staticPath(visit.url);
    const named = fileNameOf(path, isHtml);
    if ('problem' in named) return refuse(named.problem);
    const { name } = named;
    if (kind === 'redirect' && links[0] && addresses.isBelowBase(links[0].url)) {
      // A file server takes `/a`, `/a/` and `/a/index.html` for one page already.
      const plain = (each: string): string => each.replace(/\/(?:index\.html)?$/, '');
      if (plain(addresses.staticPath(links[0].url)) === plain(path)) return true;
    }

    const file = { name, draft, kind, identity, visit };
    const rival = folder.add(file);
    if (rival !== undefined) {
      const other = pathOf(rival.visit.url);
      if (foldName(rival.name) !== foldName(name))
        return refuse(
          `it needs the file ${name}, and ${other} needs ${rival.name}. A name cannot be both a file and a folder`,
        );
      if (rival.draft.digest === draft.digest) return true;
      if (identity === undefined || rival.identity !== identity)
        return refuse(`${other} has other content, and needs the same file, ${name}`);
      report.doubt('spellings', `${other} and ${shown}`);
      return true;
    }
    const twin = this.folded.get(foldName(name));
    this.folded.set(foldName(name), file);
    if (twin !== undefined) report.doubt('folded', `${pathOf(twin.visit.url)} and ${shown}`);
    if (isRefusedByWindows(name)) report.doubt('windows', name);
    if (kind === 'file' && !/\.\w+$/.test(path)) report.doubt('type', shown);
    if (visit.url.search !== '') report.doubt('paged', `${shown} is ${addresses.baseUrl}${path}`);
    return true;
  }

  /** Only now is it known how much each URL was needed. */
  private async judge(visit: Visit): Promise<void> {
    const { report } = this.setup;
    const { url, need, origin, outcome, queries } = visit;
    if (outcome === undefined) return;
    const shown = pathOf(url);
    if (outcome.kind === 'endless') return report.doubt('endless', shown);
    if ('problem' in outcome && need === 'required') return this.fail(shown, outcome, origin);
    if ('problem' in outcome && need === 'wanted') report.doubt('missing', `${shown}. ${origin}`);
    if (need === 'required' && isInALoop(visit))
      report.errors.push(errors.MULLION_LINK_FAILED(shown, 'redirects in a circle', origin));

    // After a file's name, a query only keeps browsers from using an old copy.
    const [first] = outcome.kind === 'public' || outcome.kind === 'asset' ? [] : (queries ?? []);
    if (first === undefined) return;
    const [query, from] = first;
    // A page may exist only with its query.
    const withQuery = 'problem' in outcome ? await this.fetch({ url: new URL(query, url) }) : outcome;
    if ('problem' in withQuery && withQuery.kind !== 'endless')
      return this.fail(shown + query, withQuery, `${from} links to it.`);
    const more = queries!.size > 1 ? `, and ${queries!.size - 1} more of this path` : '';
    report.doubt('query', `${url.pathname}${query}, on ${from}${more}`);
  }

  private fail(url: string, { kind, problem }: Failure, origin: string): void {
    const make = kind === 'failed' ? errors.MULLION_PAGE_FAILED : errors.MULLION_LINK_FAILED;
    this.setup.report.errors.push(make(url, problem, origin));
  }
}

/** Browsers give up after about this many, too. */
const MOST_REDIRECTS = 20;

function isInALoop(start: Visit): boolean {
  let visit = start.redirectsTo;
  for (let count = 0; visit !== undefined && visit !== start && count < MOST_REDIRECTS; count++)
    visit = visit.redirectsTo;
  return visit === start;
}
