/** @import { Field } from './fields.js' */
import { TRIAL_FIELD } from './checks/index.js';
import { nameOf } from './judge.js';

/**
 * Sends the form, without its files, as a trial. Gives the first error of each field that has one, by name.
 * @param {HTMLFormElement} form
 * @param {Field[]} fields
 * @param {AbortSignal} signal
 * @returns {Promise<Map<string, string>>}
 */
export async function askServer(form, fields, signal) {
  const body = new URLSearchParams();
  for (const [name, value] of new FormData(form)) if (typeof value === 'string') body.append(name, value);
  for (const prefix of new Set(fields.map((field) => field.prefix))) body.append(nameOf(prefix, TRIAL_FIELD), '1');

  // Not `form.action`, which an input of that name would hide.
  const url = new URL(form.getAttribute('action') ?? '', document.baseURI);
  const isGet = form.getAttribute('method') === 'get';
  if (isGet) url.search = body.toString();
  // Not Mullion.fetch: a redirect must not take the visitor away from a half-filled form.
  const response = await fetch(url, { signal, redirect: 'manual', ...(isGet ? {} : { method: 'POST', body }) });
  const answer = response.headers.get('Content-Type')?.includes('json') ? await response.json() : undefined;
  if (answer?.formErrors) return new Map(Object.entries(answer.formErrors));
  throw new Error(`${url.pathname} gave no form errors. When validation fails, its action must render the form again.`);
}
