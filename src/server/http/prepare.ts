import type { Aliases } from '../../core/aliases.js';
import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import { Html, PlainText } from '../../html/html.js';
import { toHtml } from '../../html/output.js';
import type { UrlHelper } from '../routing/url-helper.js';
import { prepareDownload } from './download.js';
import { errors } from './errors.js';
import { isContent, type Formatters, TEXT_TYPE } from './formatters.js';
import { prepareRedirect } from './redirect.js';
import type { Request } from './request.js';
import type { Response } from './response.js';

export interface Surroundings {
  readonly request: Request;
  readonly url: UrlHelper;
  readonly site: { readonly aliases: Aliases; readonly formatters: Formatters };
}

/** Turns what a response was told (data, a redirect, a file) into its content and headers. */
export function prepare(response: Response, surroundings: Surroundings): MaybePromise<void> {
  const { redirectOrFile, data } = response;
  const { request, site } = surroundings;
  if (redirectOrFile?.kind === 'redirect') return prepareRedirect(redirectOrFile, response, request, surroundings.url);
  if (redirectOrFile !== undefined) return prepareDownload(redirectOrFile, response, request, site.aliases);

  if (data instanceof globalThis.Response) {
    throw errors.MULLION_BAD_RESPONSE('this is the Response of fetch; import Response from "mullion"');
  }
  const format = response.format ?? (data == null || isContent(data) ? undefined : 'json');
  if (format === undefined) {
    response.content = (data as typeof response.content) ?? response.content;
    return label(response, undefined);
  }
  const formatter = site.formatters.get(format);
  return andThen(data === undefined ? response.content : formatter.format(data, response), (content) => {
    response.content = content;
    label(response, formatter.contentType);
  });
}

function label(response: Response, typeOfFormat: string | undefined): void {
  const { content, format } = response;
  const isText = typeof content === 'string' || content instanceof PlainText;
  if (typeOfFormat !== undefined && !response.headers.has('content-type')) {
    response.headers.set('content-type', typeOfFormat);
  }
  if ((content instanceof Html && !isText) || content === undefined) return;
  const type = response.headers.get('content-type');
  if (type === undefined) {
    const plain = isText ? TEXT_TYPE : 'application/octet-stream';
    response.headers.set('content-type', plain).set('x-content-type-options', 'nosniff');
  } else if (isText && format !== 'raw' && /^\s*(?:text\/html|application\/xhtml)/i.test(type)) {
    response.content = toHtml(content);
  }
}
