import { shareEntry } from './core/module-loader.js';
import * as self from './fastify.js';
import './index.js';
import './server/fastify/view-decorators.js';

export type { PluginConfig } from './server/fastify/config.js';
export { plugin as default } from './server/fastify/plugin.js';

shareEntry('mullion/fastify', self);
