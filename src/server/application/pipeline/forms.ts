import { stateOf } from '../../../model/state.js';
import { modelsShownTo } from '../../../view/page/form-reports.js';
import type { Exchange } from './exchange.js';

/** Makes the answer suit the forms that an action rendered: 422 for one that failed, and only the errors for a trial. */
export function answerForForms(exchange: Exchange): void {
  const shown = modelsShownTo(exchange);
  if (shown === undefined || exchange.errorInfo !== undefined || exchange.isSent) return;
  const { request, response } = exchange;
  const asked = shown
    .filter(({ model }) => stateOf(model).isTrial)
    .flatMap(({ model, ajaxFields = [] }) =>
      ajaxFields.map(([attribute, name]) => [name, model.getErrors(attribute)[0]] as const),
    );
  if (asked.length > 0) {
    // A streamed view has already named its own type.
    response.headers.remove('content-type');
    response.format = 'json';
    response.data = { formErrors: Object.fromEntries(asked) };
  } else if (response.statusCode === 200 && request.method !== 'GET' && request.method !== 'HEAD') {
    if (shown.some(({ model }) => model.hasErrors())) response.statusCode = 422;
  }
}
