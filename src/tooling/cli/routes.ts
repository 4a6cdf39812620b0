import { suggest } from '../../core/suggest.js';
import type { Site } from '../../server/application/site.js';
import { HttpException } from '../../server/http/exceptions.js';
import type { RuleSummary } from '../../server/routing/rules/rule.js';
import type { UrlRequest } from '../../server/routing/url-manager.js';
import { errors } from './errors.js';
import { openSite } from './open-site.js';

/** Prints a site's rules, or where one URL leads. The exit code is 1 for a URL that gets an error. */
export async function routes(folder: string | undefined, options: Record<string, unknown>): Promise<number> {
  const { match: url, method } = options as Record<string, string | undefined>;
  if (url === undefined && method !== undefined) throw errors.MULLION_BAD_USAGE('--method needs --match URL.');
  const { app, site } = await openSite(folder);
  try {
    if (site.catchAll) console.log(`catchAll is set, so ${site.catchAll.endpoint.name} answers every request.\n`);
    if (url !== undefined) return await printMatch(site, { method: (method ?? 'GET').toUpperCase(), url });
    printRules(site);
    return 0;
  } finally {
    await app.close();
  }
}

function printRules(site: Site): void {
  const { urlManager } = site.app;
  const reached = new Set<string>();
  const rows = urlManager.rules.flatMap((rule, index) => {
    const endpoints = new Set(
      [...site.routes].filter(([route]) => rule.reaches(route)).map(([, endpoint]) => endpoint),
    );
    if (rule.mode !== 'create') for (const { route } of endpoints) reached.add(route);
    const [first = rule.route === undefined ? '' : '(no such action)', ...more] = [...endpoints].map(
      ({ name }) => name,
    );
    return [
      [String(index + 1), verbsOf(rule), patternOf(rule), rule.route ?? '', first],
      ...more.map((name) => ['', '', '', '', name]),
    ];
  });
  console.log(
    rows.length === 0 ? 'No URL rules are in use.' : table([['#', 'METHODS', 'PATTERN', 'ROUTE', 'ACTION'], ...rows]),
  );

  const others = [...new Set(site.routes.values())].filter(({ route }) => !reached.has(route));
  if (others.length === 0) return;
  console.log(`\nActions with no rule${urlManager.strict ? ', which strict parsing keeps out of reach' : ''}:`);
  console.log(table(others.map(({ route, name }) => [urlManager.strict ? route : urlManager.create(route), name])));
}

async function printMatch(site: Site, request: UrlRequest): Promise<number> {
  const { urlManager } = site.app;
  const rows = [['Request', `${request.method} ${request.url}`]];
  const finish = (exitCode: number, ...last: string[]): number => {
    console.log(table([...rows, last]));
    return exitCode;
  };
  try {
    const rule = await urlManager.ruleFor(request);
    rows.push(['Rule', rule ? `#${urlManager.rules.indexOf(rule) + 1} ${verbsOf(rule)} ${patternOf(rule)}` : 'none']);
    const parsed = await urlManager.parse(request);
    if (parsed === null) return finish(1, 'Result', '404');
    if ('redirect' in parsed) return finish(0, 'Result', `${parsed.status} to ${parsed.redirect}`);
    rows.push(['Route', parsed.route || '(default)'], ['Params', JSON.stringify(parsed.params)]);
    if (parsed.language !== undefined) rows.push(['Language', parsed.language]);
    const endpoint = site.routes.get(parsed.route);
    if (endpoint) return finish(0, 'Action', endpoint.name);
    const hint = suggest(parsed.route, [...site.routes.keys()].filter(Boolean));
    return finish(1, 'Result', `404: no action has this route.${hint}`);
  } catch (error) {
    if (!(error instanceof HttpException)) throw error;
    return finish(1, 'Result', `${error.statusCode}: ${error.message}`);
  }
}

function verbsOf({ verbs }: RuleSummary): string {
  return verbs?.join(',') ?? 'any';
}

function patternOf({ pattern, mode }: RuleSummary): string {
  return mode ? `${pattern} (${mode} only)` : pattern;
}

function table(rows: string[][]): string {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column]!)).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}
