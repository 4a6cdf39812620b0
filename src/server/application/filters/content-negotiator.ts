import { chooseByScript } from '../../../i18n/language.js';
import { NotAcceptableHttpException } from '../../http/exceptions.js';
import { varyOn } from '../../http/headers.js';
import { Filter, type FilterChain } from './filter.js';

/** Chooses the response's format and the page's language, by the query or else by what the client accepts. */
export class ContentNegotiator extends Filter {
  /** The format for each media type, best first: `{ 'application/json': 'json' }`. With no match, the answer is 406. */
  formats: Record<string, string> = {};
  /** Best first. With no match, the first is used. A language at the start of the URL wins over these. */
  languages: string[] = [];
  formatParam = '_format';
  languageParam = '_lang';

  override preFilter(chain: FilterChain): void {
    if (this.languages.length > 0) this.#chooseLanguage(chain);
    if (Object.keys(this.formats).length > 0) this.#chooseFormat(chain);
  }

  #chooseFormat({ request, response, params }: FilterChain): void {
    varyOn(response.headers, 'Accept');
    const types = Object.keys(this.formats);
    const asked = params.string(this.formatParam, '');
    const type = asked === '' ? request.preferredType(types) : types.find((type) => this.formats[type] === asked);
    if (type === undefined) throw new NotAcceptableHttpException(`This address offers only ${types.join(', ')}.`);
    response.format = this.formats[type];
  }

  #chooseLanguage({ request, response, params, controller }: FilterChain): void {
    if (controller.app.urlManager.languages?.in(request.path) !== undefined) return;
    varyOn(response.headers, 'Accept-Language');
    const asked = params.string(this.languageParam, '').toLowerCase();
    controller.page.language =
      this.languages.find((language) => language.toLowerCase() === asked) ??
      chooseByScript([asked], this.languages, undefined) ??
      request.preferredLanguage(this.languages) ??
      this.languages[0]!;
  }
}
