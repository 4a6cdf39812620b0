import type Pluralize from 'pluralize';
import { onFirstUse } from '../../../core/on-first-use.js';
import { suggest } from '../../../core/suggest.js';
import { errors } from '../errors.js';
import { joinPaths, trimEndSlashes, trimSlashes } from '../slashes.js';
import type { GroupRuleConfig, RestRuleConfig } from './config.js';

const pluralizer = onFirstUse<typeof Pluralize>('pluralize');

const PATTERNS: [pattern: string, action: string][] = [
  ['PUT,PATCH {id}', 'update'],
  ['DELETE {id}', 'delete'],
  ['GET {id}', 'view'],
  ['POST', 'create'],
  ['GET', 'index'],
  ['{id}', 'options'],
  ['', 'options'],
];

/** A REST rule as a group of ordinary rules for each of its controllers. */
export function restGroups(config: RestRuleConfig): GroupRuleConfig[] {
  const { only, except = [], prefix = '', idPattern = '\\d[\\d,]*', extraPatterns = {} } = config;
  const patterns = [...Object.entries(extraPatterns), ...PATTERNS];
  const actions = patterns.map(([, action]) => action);
  const unknown = [...(only ?? []), ...except].find((action) => !actions.includes(action));
  const controllers = controllersOf(config);
  if (unknown !== undefined) {
    const name = controllers.map(([, id]) => id).join(', ');
    throw errors.MULLION_BAD_URL_RULE(name, `has no action "${unknown}".${suggest(unknown, actions)}`);
  }
  const rules = patterns
    .filter(([, action]) => (only?.includes(action) ?? true) && !except.includes(action))
    .map(([pattern, route]) => ({ pattern: pattern.replace('{id}', () => `<id:${idPattern}>`), route }));
  return controllers.map(([name, id]) => ({ prefix: joinPaths(trimEndSlashes(prefix), name), routePrefix: id, rules }));
}

function controllersOf({ rest, pluralize: plural = true }: RestRuleConfig): [urlName: string, id: string][] {
  if (typeof rest !== 'string' && !Array.isArray(rest)) return Object.entries(rest);
  const ids = ([rest].flat() as string[]).map(trimSlashes);
  return ids.map((id) => [plural ? id.replace(/[a-z]+$/i, (word) => pluralizer().plural(word)) : id, id]);
}
