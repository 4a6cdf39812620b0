import { FALSE, NAME, OBJECT, STRING } from '../../core/kinds/common.js';
import { either, listOf, required, shape, union } from '../../core/kinds/kind.js';
import { signatures } from '../../core/kinds/signature.js';
import { WIDGET_CALL } from '../../widgets/signatures.js';
import { REDIRECTS } from '../http/signatures.js';

const NAMES = listOf(required(NAME), 'a list of names');
const view = required(NAME);
const rendering = { view, 'data?': OBJECT };

export const CONTROLLER_SIGNATURES = signatures('this', {
  ...REDIRECTS,
  render: { ...rendering, 'options?': shape({ fragment: either(STRING, NAMES) }) },
  renderPartial: rendering,
  renderAjax: rendering,
  renderFragment: { view, name: required(union('a name, or a list of names', NAME, NAMES)), 'data?': OBJECT },
  widget: WIDGET_CALL,
  hasView: { view },
  stream: rendering,
});

const NAME_OR_NONE = either(STRING, FALSE);

export const APPLICATION_SIGNATURES = signatures('app', {
  render: {
    ...rendering,
    'options?': shape({ layout: NAME_OR_NONE, theme: NAME_OR_NONE, language: STRING, timeZone: STRING }),
  },
});
