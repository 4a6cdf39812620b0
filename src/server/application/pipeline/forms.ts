import { isPlainObject } from '../../../core/plain-data.js';
import { TRIAL_FIELD } from '../../../model/checks.js';
import { Model } from '../../../model/model.js';
import { modelsLoadedFrom, stateOf } from '../../../model/state.js';
import { modelsShownTo } from '../../../view/page/form-reports.js';
import type { Request } from '../../http/request.js';
import type { Exchange } from './exchange.js';

/** The answer to a trial. */
interface FormErrors {
  formErrors: Record<string, string | undefined>;
}

/** How the forms that were rendered change the answer: a trial gets only its errors, and a failed submit gets 422. */
export function formOutcome(exchange: Exchange): FormErrors | 422 | undefined {
  const shown = modelsShownTo(exchange);
  if (shown === undefined) return undefined;
  const asked = shown
    .filter(({ model }) => stateOf(model).isTrial)
    .flatMap(({ model, ajaxFields = [] }) =>
      ajaxFields.map(([attribute, name]) => [name, model.getErrors(attribute)[0]] as const),
    );
  if (asked.length > 0) return { formErrors: Object.fromEntries(asked) };
  return isSubmit(exchange.request) && shown.some(({ model }) => model.hasErrors()) ? 422 : undefined;
}

/** Makes an action's answer suit the forms that it rendered. */
export function answerForForms(exchange: Exchange): void {
  const outcome = formOutcome(exchange);
  if (outcome === undefined || exchange.errorInfo !== undefined || exchange.isSent) return;
  const { response } = exchange;
  if (outcome !== 422) {
    // A streamed view has already named its own type.
    response.headers.remove('content-type');
    response.format = 'json';
    response.data = outcome;
  } else if (response.statusCode === 200) response.statusCode = 422;
}

/** Whether a form in a page that is yet to be rendered with this data could change the answer. */
export function formMayFail(request: Request, data: object | undefined): boolean {
  const input = isSubmit(request) ? request.body : request.query;
  const groups = groupsIn(input);
  if (groups.some((group) => Object.hasOwn(group, TRIAL_FIELD))) return true;
  if (!isSubmit(request)) return false;
  const hasNotPassed = (model: Model): boolean => !stateOf(model).isValidated || model.hasErrors();
  // A widget may be about to load what is named like a model's class.
  const isUnread = ([name, value]: [string, unknown]): boolean =>
    /^\p{Lu}/u.test(name) && isGroup(value) && groupsIn(value).every((group) => modelsLoadedFrom(group).length === 0);
  return (
    groups.flatMap(modelsLoadedFrom).some(hasNotPassed) ||
    Object.entries(input).some(isUnread) ||
    Object.values(data ?? {})
      .flat()
      .some((value) => value instanceof Model && value.hasErrors())
  );
}

function isSubmit({ method }: Request): boolean {
  return method !== 'GET' && method !== 'HEAD';
}

function isGroup(value: unknown): value is object {
  return Array.isArray(value) || isPlainObject(value);
}

/** Some input, and every list and object in it. */
function groupsIn(input: object): object[] {
  const groups = [input];
  for (const group of groups) for (const value of Object.values(group)) if (isGroup(value)) groups.push(value);
  return groups;
}
