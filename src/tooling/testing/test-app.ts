import type { Config } from '../../server/fastify/config.js';
import { type App, createApp } from '../../server/fastify/create-app.js';
import { CookieJar } from './cookie-jar.js';
import { errors } from './errors.js';
import { asMultipart, asQuery, entriesFor, type Fields, flatten } from './fields.js';
import { type RawRequest, type RequestOptions, type TestResponse, testResponse } from './test-response.js';

/** One visitor to a site, who keeps its cookies and follows its redirects. No socket is opened. */
export interface TestApp {
  readonly app: App;
  /** The cookies that the visitor holds, by name. */
  readonly cookies: Record<string, string>;
  get(url: string, options?: RequestOptions): Promise<TestResponse>;
  /** Posts these fields and no others. To send a form with its token, `get` its page and `submit` that. */
  post(url: string, fields?: Fields, options?: RequestOptions): Promise<TestResponse>;
  request(url: string, options?: RawRequest & { json?: unknown }): Promise<TestResponse>;
  /** Another visitor to the same site, with no cookies yet. */
  newVisitor(): TestApp;
  /** Closes the application, for every visitor. */
  close(): Promise<void>;
}

const ORIGIN = 'http://localhost';
const MOST_REDIRECTS = 20;

/** Starts a site from its configuration, or takes one that has been made. */
export async function testApp(site: Config | App = {}): Promise<TestApp> {
  return visitor('inject' in site ? site : await createApp(site));
}

function visitor(app: App): TestApp {
  const jar = new CookieJar();

  const send = async (url: URL, request: RawRequest, redirects = 0): Promise<TestResponse> => {
    if (!isLocal(url)) throw errors.MULLION_TEST_CANNOT_REQUEST(url.href, 'it is on another site');
    if (redirects > MOST_REDIRECTS) throw errors.MULLION_TEST_CANNOT_REQUEST(url.href, 'it redirects in a circle');
    const { method = 'GET', body, follow = true } = request;
    // Fetch's own class encodes a body as a browser does, and says what type that is.
    const encoded = new Response(body, { headers: request.headers });
    const cookie = [jar.headerFor(url), encoded.headers.get('cookie')].filter(Boolean).join('; ');
    const { statusCode, headers, rawPayload } = await app.inject({
      method: method as 'GET',
      url: url.pathname + url.search,
      headers: { host: url.host, ...Object.fromEntries(encoded.headers), ...(cookie && { cookie }) },
      payload: body === undefined ? undefined : Buffer.from(await encoded.arrayBuffer()),
    });
    for (const line of [headers['set-cookie'] ?? []].flat()) jar.store(line, url);

    const redirected = follow && statusCode >= 300 && statusCode < 400 && headers.location !== undefined;
    const next = redirected ? new URL(String(headers.location), url) : undefined;
    if (next === undefined || !isLocal(next))
      return testResponse({ status: statusCode, headers, bytes: rawPayload }, url, send);
    const repeats = statusCode === 307 || statusCode === 308 || method === 'HEAD';
    return send(next, repeats ? request : { headers: request.headers }, redirects + 1);
  };

  const isLocal = ({ origin }: URL): boolean => origin === ORIGIN || origin === app.urlManager.hostInfo;
  const request: TestApp['request'] = (url, { json, ...options } = {}) => {
    const target = new URL(url, ORIGIN);
    if (json === undefined) return send(target, options);
    const headers = { 'content-type': 'application/json', ...options.headers };
    return send(target, { method: 'POST', ...options, headers, body: JSON.stringify(json) });
  };

  return {
    app,
    get cookies() {
      return jar.values;
    },
    request,
    get: request,
    post(url, fields = {}, options = {}) {
      const entries = flatten(fields).flatMap(([name, value]) =>
        entriesFor(Array.isArray(value) && !name.endsWith('[]') ? `${name}[]` : name, value),
      );
      const encode = entries.some(([, value]) => value instanceof Blob) ? asMultipart : asQuery;
      return request(url, { ...options, method: 'POST', body: encode(entries) });
    },
    newVisitor: () => visitor(app),
    close: () => app.close(),
  };
}
