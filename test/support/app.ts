import { onTestFinished } from 'vitest';
import { Controller, createApp, type Config } from '../../src/index.js';
import { makeSite } from './site.js';

/** A logger for Fastify that keeps its warnings and errors in `logs`. */
export function recordLogs() {
  const logs: any[] = [];
  return { logs, logger: { level: 'warn', stream: { write: (line: string) => void logs.push(JSON.parse(line)) } } };
}

/** An application on these files, closed when the test ends. */
export async function makeApp(files: Record<string, string | Buffer> = {}, config: Config = {}) {
  const basePath = makeSite(files);
  const { logs, logger } = recordLogs();
  const app = await createApp({ basePath, logger, ...config });
  onTestFinished(() => app.close());
  const get = (url: string, headers: Record<string, string> = {}) => app.inject({ url, headers });
  return { app, basePath, logs, get };
}

/** A controller class with these members. */
export function controller(members: Record<string, any> & ThisType<any>) {
  class TestController extends Controller {}
  const fields = Object.entries(members).filter(([, value]) => typeof value !== 'function');
  for (const [name, value] of Object.entries(members)) {
    if (typeof value === 'function') Object.assign(TestController.prototype, { [name]: value });
  }
  return { class: TestController, ...Object.fromEntries(fields) };
}

/** An application whose `/` runs this action. */
export function appWith(actionIndex: (this: any, params: any) => unknown, config: Config = {}, files = {}) {
  return makeApp(files, { controllerMap: { site: controller({ actionIndex }) }, ...config });
}

/** The source of a controller's file. */
export function controllerFile(body: string, imports = '') {
  return `import { Controller, ${imports} } from 'mullion';\nexport default class extends Controller { ${body} }`;
}
