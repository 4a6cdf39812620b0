import { isIP } from 'node:net';
import { ANY, FLAG, FUNCTION, NUMBER, OBJECT, STRING } from '../../core/kinds/common.js';
import { type Kind, kind, listOf, shape, union } from '../../core/kinds/kind.js';
import { SITE_OPTION_KINDS } from '../application/startup/option-kinds.js';
import type { Config, PluginConfig } from './config.js';

const SWITCH = union('true, false, or an object of options', FLAG, OBJECT);

const HOSTED = {
  ...SITE_OPTION_KINDS,
  compress: SWITCH,
  securityHeaders: SWITCH,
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

export const APP_OPTION_KINDS = {
  ...HOSTED,
  logger: union('true, false, or an object of options', FLAG, shape({ level: STRING }, ANY)),
  trustProxy: union(
    `true, false, a function, or ${PROXIES.expected}`,
    FLAG,
    NUMBER,
    FUNCTION,
    PROXIES,
    listOf(PROXIES),
  ),
  fastify: OBJECT,
} satisfies Record<keyof Config, Kind>;

export const PLUGIN_OPTION_KINDS = {
  ...HOSTED,
  defaultContext: OBJECT,
  prefix: STRING,
  logLevel: STRING,
} satisfies Record<keyof PluginConfig | 'prefix' | 'logLevel', Kind>;
