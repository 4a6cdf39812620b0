import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { loadModule } from '../../src/core/module-loader.js';
import { type Config, createApp } from '../../src/index.js';
import { recordLogs } from '../support/app.js';
import { makeSite } from '../support/site.js';

export const BLOG = fileURLToPath(new URL('../../examples/blog', import.meta.url));

/** The blog on a database of its own, with what it printed as it started. */
export async function startBlog(runtimePath = makeSite()) {
  const config = (await loadModule(`${BLOG}/mullion.config.ts`)).default as Config;
  const printing = vi.spyOn(console, 'log').mockImplementation(() => {});
  const { logs, logger } = recordLogs();
  const app = await createApp({ ...config, basePath: BLOG, runtimePath, logger });
  const printed = printing.mock.calls.join('\n');
  printing.mockRestore();
  onTestFinished(() => app.close());
  return { app, logs, runtimePath, password: /password (\S+)/.exec(printed)?.[1] };
}
