import { BUILT_IN_VIEWS } from '../../view/files/view-roots.js';
import { createViews, type Views } from '../../renderer/views.js';

let views: Promise<Views> | undefined;

/** Renders a page of the tools apart from the site, so that nothing in the site can restyle or break it. */
export async function renderOwn(name: string, data: object): Promise<Buffer> {
  views ??= createViews({ basePath: `${BUILT_IN_VIEWS}/dev` });
  return (await (await views).render(name, data)).toBuffer();
}
