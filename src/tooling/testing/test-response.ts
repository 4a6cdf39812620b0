import type { OutgoingHttpHeaders } from 'node:http';
import { suggest } from '../../core/suggest.js';
import { errors } from './errors.js';
import { asMultipart, asQuery, type Fields } from './fields.js';
import { fillForm, type FormChoice } from './form.js';
import { type Element, elementsOf, wordsOf } from './markup.js';

export interface RequestOptions {
  headers?: Record<string, string>;
  /** `false` gives a redirect itself, rather than the page that it leads to. */
  follow?: boolean;
}

export interface RawRequest extends RequestOptions {
  method?: string;
  body?: string | Buffer | URLSearchParams | FormData;
}

/** An answer of the site's, from which a test can go on as a visitor would. */
export interface TestResponse {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: OutgoingHttpHeaders;
  /** The path and query that answered, after any redirects. */
  readonly url: string;
  readonly text: string;
  readonly bytes: Buffer;
  json(): unknown;
  /** Submits a form with these fields changed. The others, hidden ones too, are sent as a browser would send them. */
  submit(fields?: Fields, options?: FormChoice & RequestOptions): Promise<TestResponse>;
  /** Follows the first link with this text, by its `data-method` if it has one. */
  click(text: string, options?: RequestOptions): Promise<TestResponse>;
}

type Answer = Pick<TestResponse, 'status' | 'headers' | 'bytes'>;
type Send = (url: URL, request: RawRequest) => Promise<TestResponse>;

export function testResponse(answer: Answer, address: URL, send: Send): TestResponse {
  const url = address.pathname + address.search;
  const text = answer.bytes.toString();
  let parsed: Element[] | undefined;
  const elements = (): Element[] => (parsed ??= elementsOf(text));

  return {
    ...answer,
    url,
    text,
    json: () => JSON.parse(text) as unknown,

    async submit(fields = {}, { form, button, ...options } = {}) {
      const { action, isPost, isMultipart, entries } = fillForm(elements(), url, fields, { form, button });
      const target = new URL(action, address);
      if (isPost)
        return send(target, { ...options, method: 'POST', body: (isMultipart ? asMultipart : asQuery)(entries) });
      target.search = asQuery(entries).toString();
      return send(target, options);
    },

    async click(wanted, options = {}) {
      const links = elements().filter(({ name, attribs }) => name === 'a' && 'href' in attribs);
      const link = links.find((candidate) => wordsOf(candidate) === wanted)?.attribs;
      if (link === undefined)
        throw errors.MULLION_TEST_NOT_ON_PAGE(`link "${wanted}"`, url, suggest(wanted, links.map(wordsOf)));
      const target = new URL(link.href!, address);
      const method = (link['data-method'] || 'get').toUpperCase();
      if (method === 'GET') return send(target, options);
      const body = new URLSearchParams(method === 'POST' ? {} : { _method: method });
      const token = elements().find(({ name, attribs }) => name === 'meta' && attribs.name === 'csrf-token');
      if (token?.attribs.content) body.set('_csrf', token.attribs.content);
      return send(target, { ...options, method: 'POST', body });
    },
  };
}
