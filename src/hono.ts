// The first two complete types that the options mention. The last lets a site's widgets import this copy of it.
import './server/application/controller.js';
import './server/application/host.js';
import './view.js';

export { errorPages } from './server/hono/error-pages.js';
export { type HonoOptions, mullion as default } from './server/hono/middleware.js';
