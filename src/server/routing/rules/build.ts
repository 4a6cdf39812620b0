import { METHODS } from 'node:http';
import { inspect } from 'node:util';
import { causedBy } from '../../../core/errors.js';
import { suggest } from '../../../core/suggest.js';
import { findBadOption, FLAG, type OptionTypes, RULES, SHARED_OPTIONS, TEXT, TEXTS } from '../check-options.js';
import { errors } from '../errors.js';
import { isPlainObject } from '../params.js';
import { PathFormat } from '../path-format.js';
import { joinPaths, trimEndSlashes, trimSlashes } from '../slashes.js';
import type { GroupRuleConfig, PatternRuleConfig, RestRuleConfig, SharedRuleOptions, UrlRules } from './config.js';
import { CustomRule, type UrlRule } from './custom-rule.js';
import { PatternRule } from './pattern-rule.js';
import { restGroups } from './rest.js';
import type { Rule } from './rule.js';

/** What rules inherit from the site and from the groups around them. */
export interface Scope extends Required<SharedRuleOptions> {
  prefix: string;
  routePrefix: string;
}

const HOST = /^(?:https?:)?\/\/(?:<[^>]*>|[^/<])+/i;

const isTextMap = (value: unknown): boolean => isPlainObject(value) && Object.values(value).every(TEXT[0]);

const PATTERN_OPTIONS: OptionTypes = {
  pattern: TEXT,
  route: TEXT,
  defaults: [isPlainObject, 'an object'],
  verbs: [(value) => TEXTS[0]([value].flat()) && String(value) !== '', 'a method or a list of them'],
  mode: [(value) => value === 'parse' || value === 'create', '"parse" or "create"'],
  ...SHARED_OPTIONS,
};
const GROUP_OPTIONS: OptionTypes = { prefix: TEXT, routePrefix: TEXT, rules: RULES, ...SHARED_OPTIONS };
const REST_OPTIONS: OptionTypes = {
  rest: [(value) => TEXTS[0]([value].flat()) || isTextMap(value), "a controller's id, or a list or map of them"],
  only: TEXTS,
  except: TEXTS,
  pluralize: FLAG,
  prefix: TEXT,
  idPattern: TEXT,
  extraPatterns: [isTextMap, 'a map from pattern to action'],
  ...SHARED_OPTIONS,
};

/** Checks the `rules` option, and flattens it into one list. */
export function buildRules(rules: UrlRules, scope: Scope): Rule[] {
  if (Array.isArray(rules)) return rules.flatMap((item) => buildItem(item, scope));
  return Object.entries(rules).map(([pattern, value]: [string, unknown]) =>
    buildPatternRule({ ...(isPlainObject(value) ? value : { route: value }), pattern }, scope),
  );
}

function buildItem(item: unknown, scope: Scope): Rule[] {
  if (typeof item === 'function') return buildItem({ class: item }, scope);
  if (typeof item !== 'object' || item === null || Array.isArray(item)) {
    throw errors.MULLION_BAD_URL_RULE(inspect(item), 'must be an object, such as { pattern, route }.');
  }
  const config = item as Record<string, unknown>;
  if (typeof config.class === 'function') {
    const { class: RuleClass, ...properties } = config as { class: new () => UrlRule };
    return [buildCustomRule(Object.assign(new RuleClass(), properties), scope)];
  }
  if (!isPlainObject(item) || [config.parse, config.create].some((method) => typeof method === 'function')) {
    return [buildCustomRule(item, scope)];
  }
  if ('pattern' in config || 'route' in config) return [buildPatternRule(config, scope)];
  if ('rest' in config) {
    const rest = checked<RestRuleConfig>(config, REST_OPTIONS, ['rest']);
    return restGroups(rest).flatMap((group) => buildGroup(group, inherit(scope, rest)));
  }
  if ('prefix' in config || 'routePrefix' in config || Array.isArray(config.rules) || isPlainObject(config.rules)) {
    return buildGroup(checked<GroupRuleConfig>(config, GROUP_OPTIONS, ['prefix', 'rules']), scope);
  }
  return buildRules(config as UrlRules, scope);
}

function buildCustomRule(rule: UrlRule, { prefix, routePrefix }: Scope): Rule {
  if (!/<|\/\//.test(prefix + routePrefix)) return new CustomRule(rule, trimSlashes(prefix), routePrefix);
  throw errors.MULLION_BAD_URL_RULE(
    rule.constructor.name,
    'cannot take a prefix with a host or a parameter. Move it out of its group.',
  );
}

function buildGroup(group: GroupRuleConfig, scope: Scope): Rule[] {
  const { prefix, routePrefix = prefix.replace(HOST, '') } = group;
  return buildRules(group.rules, {
    ...inherit(scope, group),
    prefix: prefixed(scope.prefix, prefix),
    routePrefix: joinPaths(scope.routePrefix, trimSlashes(routePrefix)),
  });
}

/** Puts a group's prefix before a pattern's path, which may follow a host. */
function prefixed(prefix: string, pattern: string): string {
  const host = HOST.exec(pattern)?.[0] ?? '';
  if (host === '' && prefix === '') return trimEndSlashes(pattern);
  return joinPaths(joinPaths(host, prefix.replace(/^\/(?!\/)/, '')), trimSlashes(pattern.slice(host.length)));
}

function buildPatternRule(options: Record<string, unknown>, scope: Scope): Rule {
  const config = checked<PatternRuleConfig>(options, PATTERN_OPTIONS, ['pattern', 'route']);
  const { suffix, normalize, caseSensitive, matchValue } = inherit(scope, config);
  // One word in capitals is a path, such as `FAQ`, unless it is a method.
  const [lead = '', words = ''] = /^([A-Z]+(?:\s*,\s*[A-Z]+)*)(?:\s+|$)/.exec(config.pattern) ?? [];
  const hasVerbs = lead !== '' && (lead !== words || words.includes(',') || METHODS.includes(words));
  try {
    if (hasVerbs && config.verbs) throw new SyntaxError('has verbs both in its pattern and as an option. Keep one.');
    return new PatternRule({
      pattern: prefixed(scope.prefix, config.pattern.slice(hasVerbs ? lead.length : 0)),
      route: joinPaths(scope.routePrefix, trimSlashes(config.route)),
      verbs: readVerbs(hasVerbs ? words : config.verbs),
      mode: config.mode,
      defaults: config.defaults ?? {},
      format: new PathFormat(suffix, normalize),
      caseSensitive,
      matchValue,
    });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw causedBy(errors.MULLION_BAD_URL_RULE(config.pattern, error.message), error);
  }
}

function readVerbs(written: string | readonly string[] | undefined): string[] | undefined {
  if (written === undefined) return undefined;
  const verbs = String(written)
    .toUpperCase()
    .split(',')
    .map((verb) => verb.trim());
  const unknown = verbs.find((verb) => !METHODS.includes(verb));
  if (unknown !== undefined) throw new SyntaxError(`has the unknown verb "${unknown}".${suggest(unknown, METHODS)}`);
  return [...new Set(verbs.includes('GET') ? [...verbs, 'HEAD'] : verbs)];
}

function inherit(scope: Scope, own: SharedRuleOptions): Scope {
  const { suffix = scope.suffix, caseSensitive = scope.caseSensitive, matchValue = scope.matchValue } = own;
  const refines = isPlainObject(scope.normalize) && isPlainObject(own.normalize);
  const normalize = refines ? { ...(scope.normalize as object), ...(own.normalize as object) } : own.normalize;
  return { ...scope, suffix, caseSensitive, matchValue, normalize: normalize ?? scope.normalize };
}

function checked<Config>(config: Record<string, unknown>, types: OptionTypes, required: string[]): Config {
  const bad = findBadOption(config, types, required);
  if (!bad) return config as Config;
  const name = config[required[0]!];
  const shown = typeof name === 'string' ? name : inspect(config, { breakLength: Infinity, depth: 1 });
  throw errors.MULLION_BAD_URL_RULE(shown, `is faulty: its option "${bad[0]}" ${bad[1]}`);
}
