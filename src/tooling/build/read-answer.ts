import { buffer } from 'node:stream/consumers';
import { escapeText } from '../../html/escape-text.js';
import type { Addresses } from './addresses.js';
import { assetsIn, isText, linksInFile } from './links/in-files.js';
import { linksInHtml } from './links/in-html.js';
import { type Link, withUrls } from './links/link.js';
import type { Draft } from './output/draft.js';
import type { Doubt } from './report.js';
import type { Answer } from './site-client.js';

export interface FoundLink {
  url: URL;
  need: Link['need'];
  isNavigation?: boolean;
}

/** What a URL gave, ready to be written. */
export interface Content {
  kind: 'page' | 'redirect' | 'asset' | 'public' | 'file';
  draft: Draft;
  isHtml: boolean;
  links: FoundLink[];
  doubts: Set<Doubt>;
  /** The action and its parameters, which two spellings of one address share. */
  identity?: string;
  /** Errors that the page survived. */
  survived: string[];
}

export interface Failure {
  kind: 'broken' | 'failed' | 'endless';
  problem: string;
}

/** The file in which static hosts look for the page of a URL that they do not have. */
export const NOT_FOUND_PAGE = '/404.html';

/** Turns a site's answers into files. */
export class AnswerReader {
  constructor(
    private readonly addresses: Addresses,
    private readonly draft: (content: Iterable<Buffer> | AsyncIterable<Buffer>) => Promise<Draft>,
  ) {}

  /** `isForNotFound` is for a URL that is meant to give the page of error 404. */
  async read(url: URL, answer: Answer, isForNotFound: boolean): Promise<Content | Failure> {
    const { status, type, location, exchange, logged } = answer;
    if (type === 'text/event-stream') return { kind: 'endless', problem: type };
    if (status >= 300 && status < 400 && location !== undefined) return this.redirect(url, location, answer);
    const isHtml = type === 'text/html';
    const isNotFoundPage = isForNotFound && status === 404 && isHtml;
    if (status >= 500) return { kind: 'failed', problem: logged[0]?.error ?? `Its status was ${status}.` };
    if (status >= 300 && !isNotFoundPage) return { kind: 'broken', problem: `gives ${status}` };

    // The folders of the `static` option are served without an exchange.
    const isPublic = exchange === undefined || exchange.response.redirectOrFile?.kind === 'public';
    const kind = this.addresses.isAsset(url) ? 'asset' : isPublic ? 'public' : isHtml ? 'page' : 'file';
    const doubts = new Set<Doubt>();
    const links: FoundLink[] = [];
    let content: Iterable<Buffer> | AsyncIterable<Buffer> = answer.body;
    if (isText(type) || (!isPublic && type.startsWith('text/'))) {
      const bytes = await buffer(answer.body);
      const text = bytes.toString();
      const moved = isHtml ? this.readPage(url, text, isNotFoundPage, links, doubts) : undefined;
      for (const { url: written, need } of isHtml ? [] : linksInFile(text, type)) {
        const target = this.addresses.resolve(written, url);
        if (target !== undefined) links.push({ url: target, need });
      }
      for (const path of assetsIn(text)) links.push({ url: this.addresses.at(path), need: 'guess' });
      if (!isPublic && this.addresses.isLocal && this.addresses.isNamedIn(text)) doubts.add('origin');
      content = [moved === undefined ? bytes : Buffer.from(moved)];
    }
    const draft = await this.draft(content);
    const lostPart = logged.find(({ message }) => message.includes('streamed page'));
    if (lostPart !== undefined) return { kind: 'failed', problem: lostPart.error };
    noteVisitor(answer, doubts);
    return {
      kind,
      draft,
      isHtml,
      links,
      doubts,
      identity: identityOf(answer),
      survived: logged.map(({ error }) => error),
    };
  }

  /** Collects a page's links. Returns its text anew if some would lead elsewhere from its place on a file server. */
  private readPage(
    url: URL,
    html: string,
    isAnywhere: boolean,
    links: FoundLink[],
    doubts: Set<Doubt>,
  ): string | undefined {
    const { addresses } = this;
    const { holders, base: ownBase, actions, hasToken } = linksInHtml(html);
    const path = addresses.staticPath(url);
    const served = addresses.at(/(?:\/|\.html?)$/i.test(path) ? path : `${path}/`);
    const [base, servedBase] = [url, served].map((each) =>
      ownBase && URL.canParse(ownBase, each.href) ? new URL(ownBase, each) : each,
    );
    if (hasToken) doubts.add('token');
    else if (actions.some((action) => addresses.resolve(action, base!))) doubts.add('form');

    const changed = holders.flatMap((holder) => {
      const urls = holder.links.map(({ url: written, need }) => {
        const target = /^\s*(?:#|$)/.test(written) ? undefined : addresses.resolve(written, base!);
        if (target === undefined) return written;
        links.push({ url: target, need, isNavigation: holder.isNavigation });
        const isPaged = holder.isNavigation && addresses.isPaged(target);
        const isRelative = !/^\s*(?:https?:|\/)/i.test(written);
        const isMoved =
          isRelative &&
          need !== 'guess' &&
          (isAnywhere || addresses.resolve(written, servedBase!)?.href !== target.href);
        return isPaged || isMoved ? addresses.staticLink(target, written) : written;
      });
      return urls.some((each, index) => each !== holder.links[index]!.url)
        ? { ...holder, text: holder.spell(urls) }
        : [];
    });
    return changed.length === 0
      ? undefined
      : withUrls(
          html,
          changed,
          changed.map(({ text }) => text),
        );
  }

  /** A file server cannot redirect, so the file is a page that does. */
  private async redirect(url: URL, location: string, answer: Answer): Promise<Content | Failure> {
    const target = this.addresses.resolve(location, url);
    const other = URL.canParse(location, url.href) ? new URL(location, url) : undefined;
    if (other === undefined || /^(?:javascript|vbscript|data):$/.test(other.protocol))
      return { kind: 'broken', problem: `redirects to ${location}, which is no address` };
    // A path leads to the right place on any host, which this machine's own name would not.
    const written = this.addresses.isLocal ? '/' : location;
    const href = escapeText(target ? this.addresses.staticLink(target, written) : other.href);
    const page =
      `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>Redirecting</title>\n` +
      `<meta http-equiv="refresh" content="0; url=${href}">\n<link rel="canonical" href="${href}">\n<a href="${href}">${href}</a>\n</html>\n`;
    const doubts = new Set<Doubt>();
    noteVisitor(answer, doubts);
    const links: FoundLink[] = target ? [{ url: target, need: 'required', isNavigation: true }] : [];
    return {
      kind: 'redirect',
      draft: await this.draft([Buffer.from(page)]),
      isHtml: true,
      links,
      doubts,
      survived: [],
    };
  }
}

function noteVisitor({ exchange, cookies }: Answer, doubts: Set<Doubt>): void {
  // A streamed page sets the token's cookie whether or not it has a form.
  const [isToken, isStreamed] = [
    (name: string): boolean => name.endsWith('-csrf'),
    exchange?.response.headers.has('x-accel-buffering'),
  ];
  if (cookies.some(isToken) && !isStreamed) doubts.add('token');
  if (exchange?.visitor.hasSession) doubts.add('session');
  else if (!cookies.every(isToken)) doubts.add('cookie');
}

function identityOf({ exchange }: Answer): string | undefined {
  if (exchange?.parsedRoute === undefined) return undefined;
  return JSON.stringify([exchange.endpoint?.route, exchange.params?.peek(), exchange.urlLanguage]);
}
