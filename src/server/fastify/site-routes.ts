import type { FastifyInstance, FastifyReply, FastifyRequest, preParsingHookHandler } from 'fastify';
import { dispatch } from '../application/pipeline/dispatch.js';
import { ABOUT_THE_BODY, handleError } from '../application/pipeline/error-handler.js';
import type { Site } from '../application/site.js';
import { parseBody, tooLarge, type Body } from '../http/body.js';
import { BadRequestHttpException, HttpException } from '../http/exceptions.js';
import { watchBody } from './body-timeout.js';
import { addRouteConstraint } from './route-constraint.js';
import type { Connections } from './connections.js';
import { MultipartForm } from './multipart.js';
import { openExchange } from './reply-transport.js';
import type { StaticFolders } from './static-folders.js';

interface Serving {
  ownsServer: boolean;
  connections: Connections;
  bodyTimeout: number;
  folders: StaticFolders | undefined;
}

/** Makes a scope of its own answer for the site. Nothing here reaches the routes of the server around it. */
export function addSiteRoutes(
  scope: FastifyInstance,
  site: Site,
  { ownsServer, connections, bodyTimeout, folders }: Serving,
): void {
  const { limits, running } = site;
  const bodies = new WeakMap<FastifyRequest, Body | MultipartForm>();
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (request, bytes, done) => {
    const body = parseBody(bytes as Buffer, request.headers['content-type'] ?? '', limits);
    bodies.set(request, body);
    done(null, body.fields);
  });
  // Read only in the handler: a host's hook that refuses the request then leaves no file behind.
  scope.addContentTypeParser('multipart/form-data', (request, stream, done) => {
    bodies.set(request, new MultipartForm(stream, request.headers, limits, site.aliases));
    done(null, {});
  });

  const preParsing: preParsingHookHandler = ({ method }, reply, body, done) => {
    connections.claim(reply.raw);
    if (method !== 'GET' && method !== 'HEAD') {
      watchBody(body, reply.raw, { silence: bodyTimeout, total: scope.server.requestTimeout }, running);
    }
    done();
  };
  const answer = (request: FastifyRequest, reply: FastifyReply): void => {
    const body = request.body === undefined ? undefined : bodies.get(request);
    running.add(
      body instanceof MultipartForm ? answerForm(site, reply, body) : dispatch(openExchange(site, reply, body)),
    );
  };
  const handler: typeof answer =
    folders === undefined ? answer : (request, reply) => folders.serve(reply, () => answer(request, reply));
  const urls = scope.prefix === '' || scope.prefix.endsWith('/') ? ['/*'] : ['/*', ''];
  const constraints = addRouteConstraint(scope, site, ownsServer, folders);
  for (const url of urls) {
    scope.route({
      url,
      method: scope.supportedMethods,
      constraints,
      bodyLimit: limits.body,
      preParsing,
      handler,
      errorHandler: (error, _, reply) => answerServerError(site, reply, error),
    });
  }
}

async function answerForm(site: Site, reply: FastifyReply, form: MultipartForm): Promise<void> {
  const exchange = await form.read().then(
    async (body) => {
      const exchange = openExchange(site, reply, body);
      await dispatch(exchange);
      return exchange;
    },
    async (error: unknown) => {
      const exchange = openExchange(site, reply);
      await handleError(exchange, error);
      return exchange;
    },
  );
  // Both the action and the response may be reading an upload.
  exchange.afterClose(() => form.discard(), 'An upload could not be removed');
}

/** Shows an error that Fastify or a hook raised, before the site had the request or after it had answered. */
export function answerServerError(site: Site, reply: FastifyReply, error: unknown): void {
  for (const name of Object.keys(reply.getHeaders())) if (ABOUT_THE_BODY.test(name)) reply.removeHeader(name);
  site.running.add(handleError(openExchange(site, reply), translate(error, site, reply)));
}

function translate(error: unknown, site: Site, reply: FastifyReply): unknown {
  if (error instanceof HttpException) return error;
  const { code, statusCode = reply.statusCode } = (error ?? {}) as { code?: string; statusCode?: number };
  if (code === 'FST_ERR_CTP_BODY_TOO_LARGE') return tooLarge('request', site.limits.body);
  if (code === 'FST_ERR_BAD_URL') return new BadRequestHttpException('The address is malformed.');
  const isRefusal = Number.isInteger(statusCode) && statusCode >= 400 && statusCode <= 599 && statusCode !== 500;
  // A range that a static file lacks is answered with the file's size.
  const headers = statusCode === 416 ? (error as { headers?: Record<string, string> }).headers : undefined;
  return isRefusal ? new HttpException(statusCode, '', { cause: error, headers }) : error;
}
