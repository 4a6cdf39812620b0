import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { isAssetPath } from '../application/pipeline/assets.js';
import type { Site } from '../application/site.js';
import { localUrl, pathOf } from '../http/request.js';
import { hasAnswer } from './route-constraint.js';
import { decode, StaticFolder } from './static-folder.js';
import type { StaticOptions } from './static-options.js';

/**
 * The folders of the `static` option. They rank as `public/` does, and after it: a file comes before the site's routes,
 * and a folder's index after them.
 */
export class StaticFolders {
  private constructor(
    private readonly site: Site,
    private readonly folders: StaticFolder[],
  ) {}

  static async open(
    scope: FastifyInstance,
    site: Site,
    option: StaticOptions | readonly StaticOptions[],
  ): Promise<StaticFolders> {
    const folders = [];
    for (const [index, options] of [option].flat().entries())
      folders.push(await StaticFolder.open(scope, site, options, `static[${index}]`));
    return new StaticFolders(site, folders);
  }

  /** Whether a request is the site's to answer, and not a host's. A miss below a folder's own prefix is. */
  claims(request: IncomingMessage): boolean {
    const path = pathToRead(request);
    if (path === undefined) return false;
    return this.folders.some((folder) => (folder.isAtRoot ? folder.kindAt(path) : folder.covers(path)));
  }

  /** Sends what a request asks for, or else calls `otherwise`. */
  serve(reply: FastifyReply, otherwise: () => void): void {
    const { raw: request } = reply.request;
    const path = pathToRead(request);
    if (path === undefined) return otherwise();
    const tryFrom = (start: number): void => {
      const index = this.folders.findIndex((folder, at) => at >= start && this.#wins(folder.kindAt(path), request));
      if (index === -1) otherwise();
      else this.folders[index]!.send(reply, path, () => tryFrom(index + 1));
    };
    tryFrom(0);
  }

  #wins(kind: 'file' | 'other' | undefined, request: IncomingMessage): boolean {
    if (kind === undefined) return false;
    const { site } = this;
    if (kind === 'other') return !hasAnswer(site, request);
    const path = pathOf(localUrl(request.url!));
    const own = site.publicFiles.find(path, site.renderer.themes.names());
    return !isAssetPath(site, path) && (own === undefined || own.isIndex);
  }
}

function pathToRead({ method, url = '/' }: IncomingMessage): string | undefined {
  return method === 'GET' || method === 'HEAD' ? decode(pathOf(localUrl(url))) : undefined;
}
