import { ASSET_PATH } from '../../../view/assets/asset-urls.js';
import type { Download } from '../../http/redirect-or-file.js';
import type { Site } from '../site.js';

/** Whether a URL's path is under the one where hashed assets are served. */
export function isAssetPath({ app }: Site, urlPath: string): boolean {
  const { baseUrl } = app.urlManager;
  return urlPath.startsWith(ASSET_PATH, baseUrl.length) && urlPath.startsWith(baseUrl);
}

/** What to send for such a path. The path is only ever looked up, never made into a file's name. */
export function findAsset({ app, renderer }: Site, urlPath: string): Download | undefined {
  const [version = '', ...segments] = urlPath.slice(app.urlManager.baseUrl.length + ASSET_PATH.length).split('/');
  const asset = renderer.engine.catalog.publisher.find(version, decode(segments.join('/')));
  if (asset === undefined) return undefined;
  // During a deploy, another instance has the bytes that this version stands for, and no cache may keep others for it.
  const cacheControl = asset.isExact ? 'public, max-age=31536000, immutable' : 'no-store';
  return { kind: 'public', path: asset.path, content: asset.content, cacheControl };
}

/** What is malformed becomes a name that no file has. */
function decode(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return '';
  }
}
