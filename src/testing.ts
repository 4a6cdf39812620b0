// A site's files import 'mullion', and must get the copy that renders them.
import './index.js';

export { renderView, renderWidget } from './tooling/testing/render.js';
export { testApp, type TestApp } from './tooling/testing/test-app.js';
export type { TestResponse } from './tooling/testing/test-response.js';
