import './server/application/host.js';
import './view.js';

export { errorPages } from './server/express/error-pages.js';
export { type ExpressOptions, mullion as default } from './server/express/middleware.js';
