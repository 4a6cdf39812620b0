import { paramOf, textOf, type UrlParams } from '../params.js';
import { buildQuery } from '../query.js';
import { type Blueprint, spellValue } from './blueprint.js';
import type { NameTemplate } from './name-template.js';
import type { WrittenPath } from './path-template.js';
import type { Link } from './rule.js';

/** Browsers resolve a dot segment away even when it is encoded, and read a second leading slash as a host. */
const UNREACHABLE = /^\/\/|\/\.\.?(?:\/|$)/;
/** Nothing that could end the host early, as `evil.test/` or `evil.test#` would. */
const HOST = /^[\w-]+(?:\.[\w-]+)*(?::\d+)?$/;

/** The link that a rule makes, if it can make one that it would read back as the same route and parameters. */
export function createLink(rule: Blueprint, route: string, params: UrlParams): Link | undefined {
  const values = valuesFor(rule, route, params);
  if (!values) return undefined;
  const { format, matchValue, mode, verbs } = rule.settings;
  const host = rule.host ? writeHost(rule.host, values, matchValue) : '';
  if (host === undefined) return undefined;

  const pairs = rule.takesPairs ? pairsOf(params, rule.used) : [];
  const inPath = rule.host ? values.slice(rule.host.params.length) : values;
  const paired = pairs.length > 0 ? writePath(rule, inPath, pairs.flat()) : undefined;
  const path = paired ?? writePath(rule, inPath, []);
  if (!path) return undefined;

  const { scheme } = rule;
  const whole = format.attach(path.text);
  const method = !verbs || verbs.includes('GET') ? 'GET' : verbs[0]!;
  return {
    origin: host && (scheme === '' ? `//${host}` : `${scheme}://${host}`),
    path: whole !== '/' ? path.encoded + format.encodedSuffix : host === '' ? '/' : '',
    query: buildQuery(params, paired ? [...rule.used, ...pairs.map(([name]) => name)] : rule.used),
    target: mode !== 'create' && matchValue ? { method, scheme, host, path: whole, query: {} } : undefined,
  };
}

/** The text of every parameter of the pattern, or `undefined` if the rule is not for this route and these values. */
function valuesFor(rule: Blueprint, route: string, params: UrlParams): string[] | undefined {
  const fromRoute = rule.route.read(route);
  if (!fromRoute || rule.fixed.some(([name, spelling]) => spellValue(paramOf(params, name), name) !== spelling)) {
    return undefined;
  }
  const values: string[] = [];
  for (const { name, fallback, inRoute } of rule.slots) {
    const given = inRoute === -1 ? paramOf(params, name) : fromRoute[inRoute];
    const text = given == null ? fallback : textOf(given, name);
    // An empty value would read back as the default.
    if (text === undefined || (text === '' && fallback)) return undefined;
    values.push(text);
  }
  return values;
}

function writeHost(template: NameTemplate, values: string[], matchValue: boolean): string | undefined {
  const host = template.write((param) => values[template.params.indexOf(param)]!);
  if (template.params.length === 0) return host;
  const fits = !matchValue || template.read(host.toLowerCase())?.every((value, index) => value === values[index]);
  return fits && HOST.test(host) ? host : undefined;
}

/** Leaves out the values that are defaults, then puts them back from the left until the path reads as it should. */
function writePath(rule: Blueprint, values: string[], pairs: string[]): WrittenPath | undefined {
  const slots = rule.host ? rule.slots.slice(rule.host.params.length) : rule.slots;
  const given = values.map((value, index) => (value === slots[index]!.fallback ? undefined : value));
  for (;;) {
    const withSlashes = rule.path.write(given, pairs, (index) => slots[index]!.allowsSlash);
    if (isUsable(rule, withSlashes)) return withSlashes;
    // A route's slashes are never encoded.
    const withoutSlashes = rule.path.write(given, pairs, (index) => slots[index]!.inRoute !== -1);
    if (withoutSlashes.text !== withSlashes.text && isUsable(rule, withoutSlashes)) return withoutSlashes;
    const next = given.findIndex((value, index) => value === undefined && values[index] !== '');
    if (next === -1) return undefined;
    given[next] = values[next];
  }
}

function isUsable(rule: Blueprint, path: WrittenPath): boolean {
  const { format, matchValue } = rule.settings;
  const whole = format.attach(path.text);
  if (UNREACHABLE.test(whole) || format.normalize(whole) !== whole) return false;
  return matchValue ? rule.path.readsBack(path) : !path.values.includes('');
}

/** The parameters that can follow `/*`. Lists, objects and texts that are no segment stay in the query. */
function pairsOf(params: UrlParams, except: string[]): [string, string][] {
  return Object.entries(params).flatMap(([name, value]): [string, string][] => {
    const text = value == null || except.includes(name) ? undefined : textOf(value, name);
    return text === undefined || [name, text].some((part) => /^\.{0,2}$/.test(part)) ? [] : [[name, text]];
  });
}
