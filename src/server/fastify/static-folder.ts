import path from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyStaticOptions } from '@fastify/static';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { toPath } from '../../core/aliases.js';
import { checkKeys } from '../../core/configure.js';
import { causedBy, errors } from '../../core/errors.js';
import { awaitedLater, isThenable } from '../../core/maybe-promise.js';
import { pathBelow } from '../../view/files/view-space.js';
import { kindOf } from '../application/pipeline/public-files.js';
import type { Site } from '../application/site.js';
import { pathInSite } from '../http/site-path.js';
import { STATIC_OPTION_KINDS, type StaticOptions } from './static-options.js';

type SendFile = (this: FastifyReply, name: string) => unknown;

// Hidden files and folders, `.` and `..`, empty steps, and what another system takes for a separator.
// eslint-disable-next-line no-control-regex
const NOT_SERVED = /\/[./]|[\\\x00-\x1f]/;

const COMPRESSED_ENDINGS = ['.br', '.gz', '.deflate'];

/** What one of the site's own functions threw while a file was being sent. */
const failures = new WeakMap<object, unknown>();

/** One entry of the `static` option. */
export class StaticFolder {
  private constructor(
    /** Decoded, with the base URL, and with no final slash. */
    private readonly prefix: string,
    /** Whether it shares the site's whole base URL. */
    readonly isAtRoot: boolean,
    private readonly roots: string[],
    /** What may follow a name on disk. */
    private readonly endings: string[],
    private readonly sendFile: SendFile,
  ) {}

  static async open(scope: FastifyInstance, site: Site, options: StaticOptions, option: string): Promise<StaticFolder> {
    checkKeys(options, Object.keys(STATIC_OPTION_KINDS), `${option}.`);
    const roots = [options.root]
      .flat()
      .map((root) => pathInSite(root instanceof URL ? toPath(root) : root, site.aliases));
    const { basePath, log } = site.app;
    const holdsSite = roots.some(
      (root) => path.relative(root, basePath) === '' || pathBelow(root, basePath) !== undefined,
    );
    if (holdsSite && options.allowedPath === undefined) {
      const problem =
        "holds the site itself, so anyone can read the site's code and data. Name a folder that has only public files.";
      log.warn(errors.MULLION_BAD_OPTION(`${option}.root`, problem).message);
    }
    const own = (options.prefix ?? '').replace(/^\/?/, '/').replace(/\/$/, '');
    const prefix = decode(site.app.urlManager.baseUrl)! + (decode(own) ?? own);
    const extensions = [options.extensions || []].flat().map((extension) => `.${extension}`);
    const endings = [...extensions, ...(options.preCompressed ? COMPRESSED_ENDINGS : [])];
    try {
      const sendFile = await borrowSendFile(scope, pluginOptions(options, roots, prefix));
      return new StaticFolder(prefix, own === '', roots, endings, sendFile);
    } catch (cause) {
      throw causedBy(errors.MULLION_BAD_OPTION(option, `cannot be served: ${(cause as Error).message}.`), cause);
    }
  }

  covers(decodedPath: string): boolean {
    const { prefix } = this;
    return decodedPath.startsWith(prefix) && (decodedPath[prefix.length] ?? '/') === '/';
  }

  /** What a path leads to. Anything but a file of that very name is `other`, such as a folder that may have an index. */
  kindAt(decodedPath: string): 'file' | 'other' | undefined {
    const name = decodedPath.slice(this.prefix.length);
    if (!this.covers(decodedPath) || NOT_SERVED.test(name)) return undefined;
    const kinds = this.roots.map((root) => kindOf(path.join(root, name)));
    if (kinds.includes('file')) return 'file';
    const hasTwin = (root: string): boolean =>
      name.length > 1 && this.endings.some((ending) => kindOf(path.join(root, name + ending)) === 'file');
    return kinds.includes('folder') || this.roots.some(hasTwin) ? 'other' : undefined;
  }

  send(reply: FastifyReply, decodedPath: string, onMiss: () => void): void {
    const restore = (): void => {
      for (const name of ['send', 'callNotFound']) Reflect.deleteProperty(reply, name);
    };
    // The plugin ends in one of these two. Its misses must reach the site, and not the host's not-found handler.
    Object.assign(reply, {
      callNotFound(): void {
        restore();
        if (failures.has(reply.request)) reply.send(failures.get(reply.request));
        else onMiss();
      },
      send(payload: unknown): FastifyReply {
        restore();
        // After a listing, the plugin goes on to report a miss.
        reply.callNotFound = () => undefined;
        if (!failures.has(reply.request)) return reply.header('x-content-type-options', 'nosniff').send(payload);
        if (payload instanceof Readable) payload.destroy();
        return reply.send(failures.get(reply.request));
      },
    });
    this.sendFile.call(reply, decodedPath.slice(this.prefix.length));
  }
}

function pluginOptions(options: StaticOptions, roots: string[], prefix: string): FastifyStaticOptions {
  const { index = 'index.html', allowedPath, setHeaders } = options;
  const given = Object.entries(options).filter(([, value]) => value != null);
  return {
    ...Object.fromEntries(given),
    root: roots.length === 1 ? roots[0] : roots,
    prefix: `${prefix}/`,
    // Only with a list does it find a folder's index in every case.
    index: index !== false && [index ?? 'index.html'].flat(),
    allowedPath:
      allowedPath && ((name, root, request) => caught('allowedPath', request, () => allowedPath(name, root, request))),
    setHeaders:
      setHeaders &&
      ((reply, file, stats) => void caught('setHeaders', reply.request, () => setHeaders(reply, file, stats))),
    ...{ serve: false, decorateReply: true, dotfiles: 'ignore', suppressWarning: true },
  };
}

/** Nothing awaits the plugin's work, so a throw in it would end the process. */
function caught(option: string, request: object, call: () => unknown): boolean {
  try {
    const result = call();
    if (!isThenable(result)) return Boolean(result);
    // The plugin would take a promise for a yes, and send the file.
    void awaitedLater(Promise.resolve(result));
    throw errors.MULLION_BAD_OPTION(
      `static[].${option}`,
      'cannot be async. To wait for something, use sendFile in an action.',
    );
  } catch (error) {
    failures.set(request, error instanceof Error ? error : new Error(String(error)));
    return false;
  }
}

/**
 * Takes the plugin's `reply.sendFile` without registering the plugin. Its routes would clash with the site's own `/*`,
 * and its decorators with those of a host that has it too.
 */
async function borrowSendFile({ log }: FastifyInstance, options: FastifyStaticOptions): Promise<SendFile> {
  const { default: plugin } = await import('@fastify/static');
  const decorators = new Map<string, SendFile>();
  const standIn = { log, decorateReply: (name: string, method: SendFile) => decorators.set(name, method) };
  await plugin(standIn as unknown as FastifyInstance, options);
  return decorators.get('sendFile')!;
}

/** Undefined if it is malformed. An encoded slash would reach a file by a URL that a proxy's guards do not know. */
export function decode(urlPath: string): string | undefined {
  try {
    return /%2f/i.test(urlPath) ? undefined : decodeURIComponent(urlPath);
  } catch {
    return undefined;
  }
}
