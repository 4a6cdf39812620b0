import { NAME, OBJECT, STRING } from '../../core/kinds/common.js';
import { required, shape } from '../../core/kinds/kind.js';
import { signatures } from '../../core/kinds/signature.js';
import { REDIRECTS } from '../http/signatures.js';

const view = required(NAME);
const rendering = { view, 'data?': OBJECT };

export const CONTROLLER_SIGNATURES = signatures('this', {
  ...REDIRECTS,
  render: { ...rendering, 'options?': shape({ fragment: STRING }) },
  renderPartial: rendering,
  renderAjax: rendering,
  renderFragment: { view, name: required(NAME), 'data?': OBJECT },
  hasView: { view },
  stream: rendering,
});
