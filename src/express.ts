// The first two complete types that the options mention. The last lets a site's widgets import this copy of it.
import './server/application/controller.js';
import './server/application/host.js';
import './view.js';

export { errorPages } from './server/express/error-pages.js';
export { type ExpressOptions, mullion as default } from './server/express/middleware.js';
