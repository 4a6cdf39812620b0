import { CONTENT, FUNCTION, NAME, OBJECT, SCALAR, STRING } from '../core/kinds/common.js';
import { required, union } from '../core/kinds/kind.js';
import { signatures } from '../core/kinds/signature.js';

/** `this.widget`, in a widget or a controller. */
export const WIDGET_CALL = {
  widget: required(union("a widget's name or class", NAME, FUNCTION)),
  'props?': OBJECT,
  'body?': union(CONTENT.expected, CONTENT, FUNCTION),
};

export const WIDGET_SIGNATURES = signatures('this', {
  'id=': { id: SCALAR },
  render: { 'view?': STRING, 'data?': OBJECT },
  renderInCaller: { view: STRING, 'data?': OBJECT },
  renderSlot: { name: required(NAME), 'args?': OBJECT },
  slotList: { name: required(NAME) },
  slotNames: {},
  widget: WIDGET_CALL,
});
