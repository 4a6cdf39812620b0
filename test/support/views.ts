import { createViews, type ViewsOptions } from '../../src/view.js';
import { failure, makeSite } from './site.js';

type Files = Record<string, string | Buffer>;

/** Views over a site made of these files. `text` renders a view to a string, and `error` gives what it throws. */
export async function siteViews(files: Files = {}, options: ViewsOptions = {}) {
  const root = makeSite(files);
  const views = await createViews({ basePath: root, ...options });
  const text = async (...args: Parameters<typeof views.render>) => String(await views.render(...args));
  const error = (...args: Parameters<typeof views.render>) => failure(() => text(...args));
  return { root, views, text, error };
}

/** Renders a template as `views/case.eta`, beside some other files. */
export async function render(template: string, data: object = {}, files: Files = {}, options: ViewsOptions = {}) {
  return (await siteViews({ ...files, 'views/case.eta': template }, options)).text('case', data);
}

export function renderError(...args: Parameters<typeof render>) {
  return failure(() => render(...args));
}

export function delay<T>(milliseconds: number, value?: T) {
  return new Promise<T | undefined>((resolve) => setTimeout(resolve, milliseconds, value));
}

/** A promise that the test settles, for putting things in an order without timers. */
export function gate<T = void>() {
  let open!: (value: T) => void;
  const promise = new Promise<T>((resolve) => (open = resolve));
  return { promise, open };
}
