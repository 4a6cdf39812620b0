import { isIP } from 'node:net';
import { ANY, FLAG, FUNCTION, LIST, NUMBER, OBJECT, STRING } from '../../core/kinds/common.js';
import { type Kind, kind, listOf, required, shape, strict, union } from '../../core/kinds/kind.js';
import { SITE_OPTION_KINDS } from '../application/startup/option-kinds.js';
import type { Config, PluginConfig } from './config.js';
import { STATIC } from './static-options.js';

const SWITCH = union('true, false, or an object of options', FLAG, OBJECT);

const HOSTED = {
  ...SITE_OPTION_KINDS,
  compress: SWITCH,
  securityHeaders: SWITCH,
  static: STATIC,
  bodyTimeout: NUMBER,
  closeTimeout: NUMBER,
};

function isProxy(text: string): boolean {
  return ['loopback', 'linklocal', 'uniquelocal'].includes(text) || isIP(text.split('/')[0]!) !== 0;
}

const PROXIES = kind(
  'addresses or ranges, such as "10.0.0.0/8"',
  (value) => typeof value === 'string' && (value === '' || value.split(',').every((part) => isProxy(part.trim()))),
);

const WITH_OWN_LEVELS = kind('an object', (value) => 'customLevels' in Object(value));
const LEVEL = kind(
  'fatal, error, warn, info, debug, trace or silent',
  (value) => !value || /^(?:fatal|error|warn|info|debug|trace|silent|[1-6]0)$/i.test(value as string),
);

export const APP_OPTION_KINDS = {
  ...HOSTED,
  logger: union('true, false, or an object of options', FLAG, WITH_OWN_LEVELS, shape({ level: strict(LEVEL) }, ANY)),
  trustProxy: union(
    `true, false, a function, or ${PROXIES.expected}`,
    FLAG,
    NUMBER,
    FUNCTION,
    PROXIES,
    listOf(required(PROXIES)),
  ),
  fastify: OBJECT,
  build: shape({
    urls: strict(union('a list of URLs, or a function that returns one', LIST, FUNCTION)),
    maxPages: strict(kind('a number from 1 up', (value) => typeof value === 'number' && value >= 1)),
  }),
} satisfies Record<keyof Config, Kind>;

export const PLUGIN_OPTION_KINDS = {
  ...HOSTED,
  defaultContext: OBJECT,
  prefix: STRING,
  logLevel: STRING,
} satisfies Record<keyof PluginConfig | 'prefix' | 'logLevel', Kind>;
