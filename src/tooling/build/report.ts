import type { MullionError } from '../../core/errors.js';
import { errors } from './errors.js';

const NEEDS_SERVER = {
  token: 'These pages have a form or a link with a CSRF token, which only a server can take.',
  form: 'These pages have a form that is sent to this site, which only a server can answer.',
  session: 'These pages use the session or the user. They were written as a new guest sees them.',
  cookie: 'These pages set a cookie, which a file cannot.',
  query: 'These URLs have a query, which a file server ignores. Put it in the path with a URL rule.',
  endless: 'These URLs are streams of events, and were not written.',
};

const DOUBTFUL = {
  paged:
    'These URLs have a page number in their query, so each was written at a path, and the links to it were changed.',
  origin:
    "These have absolute URLs that lead to localhost. Set the option urlManager.hostInfo to the site's public address.",
  type: 'A file server goes by the ending of a name, and so will not know what these hold. Give each URL an ending.',
  missing: 'A stylesheet, a script or a link with rel="nofollow" refers to these, and they do not exist.',
  outside: "These links lead outside the site's base URL, and were not followed.",
  survived: 'These pages were written, but logged an error.',
  spellings: 'These reach one action and need one file, but their pages differ. The first of each pair was written.',
  windows: 'Windows allows no files of these names.',
  folded: 'These differ only in letter case or in how a letter is composed, and are one file on macOS and Windows.',
  kept: 'These are stale, but were changed after a build wrote them. They were left, and are yours from now on.',
};

export type Doubt = keyof typeof NEEDS_SERVER | keyof typeof DOUBTFUL;

const MOST_LISTED = 50;

/** What a build has to say. Warnings of one kind go together, since a layout may cause one on every page. */
export class Report {
  readonly errors: MullionError[] = [];
  private readonly doubts = new Map<Doubt, Set<string>>();

  doubt(kind: Doubt, line: string): void {
    this.doubts.set(kind, (this.doubts.get(kind) ?? new Set<string>()).add(line));
  }

  get warnings(): MullionError[] {
    return Object.entries({ ...NEEDS_SERVER, ...DOUBTFUL }).flatMap(([kind, problem]) => {
      const lines = [...(this.doubts.get(kind as Doubt) ?? [])];
      const more = lines.length > MOST_LISTED ? [`and ${lines.length - MOST_LISTED} more`] : [];
      const list = [...lines.slice(0, MOST_LISTED), ...more].map((line) => `  ${line}`).join('\n');
      const make = kind in NEEDS_SERVER ? errors.MULLION_NEEDS_SERVER_TO_WORK : errors.MULLION_DOUBTFUL_OUTPUT;
      return lines.length === 0 ? [] : make(problem, list);
    });
  }
}
