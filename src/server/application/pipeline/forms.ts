import { formsShownTo } from '../../../widgets/builtin/active-form/reports.js';
import type { Exchange } from './exchange.js';

/** Makes the answer suit the forms that an action rendered: 422 for one that failed, and only the errors for a trial. */
export function answerForForms(exchange: Exchange): void {
  const forms = formsShownTo(exchange);
  if (forms === undefined || exchange.errorInfo !== undefined || exchange.isSent) return;
  const { request, response } = exchange;
  const asked = forms.flatMap(({ trialErrors }) => trialErrors ?? []);
  if (asked.length > 0) {
    response.format = 'json';
    response.data = { formErrors: Object.fromEntries(asked) };
  } else if (response.statusCode === 200 && request.method !== 'GET' && request.method !== 'HEAD') {
    if (forms.some(({ hasErrors }) => hasErrors)) response.statusCode = 422;
  }
}
