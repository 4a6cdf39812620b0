import { ANY, CONDITION, CONTENT, DATA, FUNCTION, NAME, OBJECT, SCALAR, STRING } from '../../core/kinds/common.js';
import { kind, type Kinds, mapOf, required, shape, union } from '../../core/kinds/kind.js';
import { guardMethods, signatures } from '../../core/kinds/signature.js';
import { ROUTE, URL_VALUE, withAttributes } from '../../html/kinds.js';
import { BUNDLE_OR_NAME, DEPENDS, POSITION } from '../assets/kinds.js';
import { Page } from './page.js';

const tag = { attributes: required(withAttributes({}, 'an object of attributes')), 'options?': shape({ key: SCALAR }) };
const FILE = { depends: DEPENDS };
const FILE_URL = required(union('a URL, or [route, params]', NAME, ROUTE));
const INLINE = { ...FILE, key: SCALAR };
const SCRIPT = { position: POSITION, module: CONDITION };
const CODE = required(kind('a string', (value) => value !== null && SCALAR.fits(value, 0)));

function scriptOptions(fields: Kinds): Kinds {
  return { 'options?': union('a position, or an object', POSITION, withAttributes({ ...fields, ...SCRIPT })) };
}

export const PAGE_SIGNATURES = signatures('$page', {
  'title=': { value: CONTENT },
  'theme=': { value: STRING },
  'language=': { value: required(STRING) },
  'timeZone=': { value: STRING },
  dependOnUrl: {},
  preventCaching: {},
  stableId: { id: required(STRING) },
  peek: { markup: required(OBJECT) },
  provide: { key: ANY, value: ANY },
  inject: { key: ANY, 'fallback?': ANY },
  placeholder: { content: required(FUNCTION) },
  reportForm: { report: required(FUNCTION) },
  resolveUrl: { url: required(URL_VALUE) },
  registerMeta: tag,
  registerCsrfMeta: {},
  registerLink: tag,
  registerCss: { css: CODE, 'options?': withAttributes(INLINE) },
  registerCssFile: { url: FILE_URL, 'options?': withAttributes(FILE) },
  registerJs: { code: CODE, ...scriptOptions({ ...INLINE, values: mapOf(DATA) }) },
  registerJsFile: { url: FILE_URL, ...scriptOptions(FILE) },
  registerHtml: { markup: required(OBJECT), 'options?': shape({ key: SCALAR }) },
  registerEntry: {
    entry: required(NAME),
    'options?': union('a position, or an object', POSITION, withAttributes({ ...FILE, position: POSITION })),
  },
  registerBundle: { bundle: required(BUNDLE_OR_NAME) },
});

guardMethods(Page, PAGE_SIGNATURES, ({ place }, mistake) => place.render.catalog.site.warnAtCaller(mistake));
