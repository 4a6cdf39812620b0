import { createViews } from 'mullion/view';
import type { Engine } from '../../data.js';

export default async function (): Promise<Engine> {
  const views = await createViews({ basePath: new URL('.', import.meta.url) });
  return async (page, data) => (await views.render(page, data, { layout: 'main' })).toBuffer();
}
