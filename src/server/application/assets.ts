import { ASSET_PATH } from '../../view/assets/publisher.js';
import type { Site } from './site.js';

/** Whether a URL's path is under the one where hashed assets are served. */
export function isAssetPath({ app }: Site, urlPath: string): boolean {
  const { baseUrl } = app.urlManager;
  return urlPath.startsWith(ASSET_PATH, baseUrl.length) && urlPath.startsWith(baseUrl);
}

/** The file that such a path stands for. The path is only ever looked up, never made into a file's name. */
export function findAsset({ app, renderer }: Site, urlPath: string): string | undefined {
  const [version = '', ...name] = urlPath.slice(app.urlManager.baseUrl.length + ASSET_PATH.length).split('/');
  const publication = renderer.engine.catalog.publisher.find(version);
  try {
    return publication?.files.get(decodeURIComponent(name.join('/')));
  } catch {
    return undefined;
  }
}
