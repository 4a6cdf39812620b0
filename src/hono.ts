import './server/application/host.js';
import './view.js';

export { errorPages } from './server/hono/error-pages.js';
export { type HonoOptions, mullion as default } from './server/hono/middleware.js';
