import {
  ANY,
  CONDITION,
  CONTENT,
  DATA,
  FALSE,
  FLAG,
  FUNCTION,
  LIST,
  NOTHING,
  NUMBER,
} from '../../core/kinds/common.js';
import { OBJECT, orNothing, PROMISE, SCALAR, STRING, STRINGS } from '../../core/kinds/common.js';
import {
  either,
  type Kind,
  kind,
  type Kinds,
  later,
  listOf,
  mapOf,
  required,
  shape,
  strict,
  union,
} from '../../core/kinds/kind.js';
import { guardMethods, signatures } from '../../core/kinds/signature.js';
import { ATTRIBUTES, ROUTE, URL_VALUE } from '../../html/kinds.js';
import { CHOICES } from '../../html/tags/signatures.js';
import { FORMAT } from '../../i18n/signatures.js';
import { markNotData } from '../../view/rendering/not-data.js';
import { ActiveForm } from '../builtin/active-form/active-form.js';

/** A list in which a string is short for an item. The widget refuses a key that an item does not have. */
function items(fields: Kinds): Kind {
  return listOf(union('an object or a string', shape({ visible: CONDITION, ...fields }, ANY), STRING, NOTHING));
}

const LINK = {
  label: CONTENT,
  url: URL_VALUE,
  route: either(STRING, ROUTE),
  params: mapOf(DATA),
  attributes: ATTRIBUTES,
  linkAttributes: ATTRIBUTES,
};

const MENU_ITEMS: Kind = items({ ...LINK, active: CONDITION, items: later('a list', () => MENU_ITEMS) });

const ROW_ATTRIBUTES = either(ATTRIBUTES, FUNCTION);
const VALUE = { attribute: STRING, label: CONTENT, format: FORMAT, value: FUNCTION, view: STRING };

const BUTTON = {
  action: STRING,
  label: either(CONTENT, FUNCTION),
  url: either(URL_VALUE, FUNCTION),
  method: STRING,
  confirm: either(STRING, FALSE, FUNCTION),
  attributes: ROW_ATTRIBUTES,
  visible: either(FUNCTION, CONDITION),
};

const FIELD_OPTIONS = {
  type: STRING,
  label: CONTENT,
  hint: CONTENT,
  choices: CHOICES,
  prompt: CONTENT,
  attributes: ATTRIBUTES,
  fieldAttributes: ATTRIBUTES,
  input: strict(kind('a function', (value) => !value || typeof value === 'function')),
  view: STRING,
  clientValidation: CONDITION,
  ajaxValidation: CONDITION,
};

const ELEMENT = { attributes: ATTRIBUTES };

const LINK_PAGER = {
  ...ELEMENT,
  pageCount: NUMBER,
  currentPage: union('a number', NUMBER, STRING),
  pageParam: STRING,
  url: FUNCTION,
  around: NUMBER,
  label: CONTENT,
  previousLabel: CONTENT,
  nextLabel: CONTENT,
};

const DATA_WIDGET = {
  ...ELEMENT,
  dataProvider: union('a list, a promise of one, or a data provider', LIST, PROMISE, OBJECT),
  pageSize: either(NUMBER, FALSE),
  defaultSort: STRING,
  pageParam: STRING,
  sortParam: STRING,
  pager: union('the props of a LinkPager, or false', shape(LINK_PAGER, ANY), FLAG),
  summary: CONDITION,
  emptyText: CONTENT,
  inPlace: CONDITION,
};

/** What the props of the built-in widgets may be, by each widget's name. */
export const PROP_KINDS: Readonly<Record<string, Kinds>> = {
  ActiveForm: {
    ...ELEMENT,
    action: URL_VALUE,
    method: STRING,
    clientValidation: CONDITION,
    ajaxValidation: CONDITION,
    inPlace: CONDITION,
    fieldDefaults: shape(FIELD_OPTIONS, ANY),
  },
  Alert: { ...ELEMENT, type: STRING, message: CONTENT, dismissible: CONDITION },
  Breadcrumbs: {
    ...ELEMENT,
    items: items(LINK),
    home: union('a link, a label, or false', shape(LINK, ANY), STRING, FALSE),
  },
  Captcha: { ...ELEMENT, name: STRING, value: ANY, route: either(STRING, ROUTE) },
  ContentDecorator: { view: STRING, data: OBJECT },
  DetailView: {
    ...ELEMENT,
    model: union('an object', OBJECT, LIST, PROMISE),
    fields: orNothing(items({ ...VALUE, attributes: ATTRIBUTES })),
  },
  Dialog: {
    ...ELEMENT,
    title: CONTENT,
    opener: CONTENT,
    openerAttributes: ATTRIBUTES,
    closer: CONTENT,
    open: CONDITION,
  },
  Field: { ...FIELD_OPTIONS, model: OBJECT, attribute: STRING },
  GridView: {
    ...DATA_WIDGET,
    columns: items({
      ...VALUE,
      type: STRING,
      sort: either(STRING, FLAG),
      filter: union('false, choices, or the options of a field', FLAG, LIST, OBJECT),
      name: STRING,
      checkboxAttributes: ROW_ATTRIBUTES,
      buttons: listOf(union('an object, a string or a function', shape(BUTTON, ANY), STRING, FUNCTION, NOTHING)),
      controller: STRING,
      rowHeader: CONDITION,
      attributes: ROW_ATTRIBUTES,
      headerAttributes: ATTRIBUTES,
      footer: CONTENT,
    }),
    caption: CONTENT,
    tableAttributes: ATTRIBUTES,
    rowAttributes: ROW_ATTRIBUTES,
    filterModel: orNothing(OBJECT),
    filterParam: STRING,
    rowKey: union("a property's name, a list of them, or a function", STRING, STRINGS, FUNCTION),
  },
  LinkPager: LINK_PAGER,
  ListView: {
    ...DATA_WIDGET,
    itemView: either(STRING, FUNCTION),
    itemData: OBJECT,
    itemAttributes: ATTRIBUTES,
    sorters: items({ attribute: STRING, label: CONTENT }),
  },
  MaskedInput: { ...ELEMENT, name: STRING, value: SCALAR, mask: STRING },
  Menu: { ...ELEMENT, items: MENU_ITEMS, activeClass: orNothing(either(STRING, STRINGS)), currentUrl: URL_VALUE },
  Tabs: {
    ...ELEMENT,
    items: items({
      label: CONTENT,
      content: CONTENT,
      slot: STRING,
      id: SCALAR,
      active: CONDITION,
      attributes: ATTRIBUTES,
    }),
    label: CONTENT,
  },
};

/** The slots whose props are those of one more item in a list: each slot's name, and that list's. */
export const ITEM_SLOTS: Readonly<Record<string, [slot: string, prop: string]>> = {
  DetailView: ['field', 'fields'],
  GridView: ['column', 'columns'],
  Tabs: ['tab', 'items'],
};

const ATTRIBUTE = { model: required(OBJECT), attribute: required(STRING) };

const FORM_SIGNATURES = signatures('form', {
  field: { ...ATTRIBUTE, 'options?': shape(FIELD_OPTIONS, ANY) },
  input: { ...ATTRIBUTE, 'options?': shape(FIELD_OPTIONS, ANY) },
  label: { ...ATTRIBUTE, 'options?': shape({ label: CONTENT, attributes: ATTRIBUTES }, ANY) },
  hint: { ...ATTRIBUTE, 'options?': shape({ hint: CONTENT, attributes: ATTRIBUTES }, ANY) },
  error: { ...ATTRIBUTE, 'options?': shape({ attributes: ATTRIBUTES }, ANY) },
  errorSummary: { 'models?': union('a model, or a list of models', OBJECT, LIST) },
});

guardMethods(ActiveForm, FORM_SIGNATURES, ({ page }, mistake) => page.place.render.catalog.site.warnAtCaller(mistake));
markNotData(ActiveForm.prototype, ['label', 'input', 'hint', 'error']);
