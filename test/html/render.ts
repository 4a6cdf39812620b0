import { createViews } from '../../src/view.js';
import { makeSite } from '../support/site.js';

/** Renders templates, and keeps what they log. */
export async function makeRenderer(options = {}, files = {}) {
  const logged: string[] = [];
  const onWarning = (message: string) => void logged.push(message);
  const views = await createViews({ basePath: makeSite(files), onWarning, ...options });
  const render = async (source: string, data = {}) => String(await views.renderString(source, data));
  return { render, logged, views };
}
