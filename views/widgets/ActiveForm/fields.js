/** @import { BrowserField } from './checks/index.js' */

/** @typedef {BrowserField & { element: HTMLElement }} Field */

/** @type {WeakMap<Element, { source: string, field: Field }>} */
const known = new WeakMap();

/**
 * Looked for each time, because a script may add and remove rows.
 * @param {HTMLFormElement} form
 * @returns {Field[]}
 */
export function fieldsOf(form) {
  return [...form.querySelectorAll('[data-field]')].flatMap((element) => {
    const source = element.getAttribute('data-field') ?? '';
    // A morph may give an element other rules, or make it another field.
    if (known.get(element)?.source !== source)
      known.set(element, { source, field: { ...JSON.parse(source), element } });
    return known.get(element)?.field ?? [];
  });
}

/** @param {Field} field */
export function inputsOf({ element }) {
  return /** @type {HTMLElement[]} */ ([...element.querySelectorAll('input:not([type=hidden]), select, textarea')]);
}

/**
 * @param {Field} field
 * @param {string} message `''` for none.
 */
export function showError(field, message) {
  field.element.classList.toggle('has-error', message !== '');
  for (const input of inputsOf(field)) input.ariaInvalid = message === '' ? null : 'true';
  const place = document.getElementById(`${field.id}--error`);
  // A screen reader would say the same words again.
  if (place !== null && place.textContent !== message) place.textContent = message;
}

/** @param {Field} field */
export function showsError({ element }) {
  return element.classList.contains('has-error');
}

/**
 * @param {HTMLFormElement} form
 * @param {[Field, string][]} errors
 */
export function showSummaries(form, errors) {
  for (const summary of form.querySelectorAll('[data-error-summary]')) {
    const only = summary.getAttribute('data-error-summary');
    const prefixes = only ? new Set(JSON.parse(only)) : undefined;
    const items = errors
      .filter(([{ prefix }]) => prefixes?.has(prefix) ?? true)
      .map(([{ id }, message]) => {
        const item = document.createElement('li');
        item.append(Object.assign(document.createElement('a'), { href: `#${id}`, textContent: message }));
        return item;
      });
    summary.querySelector('ul, ol')?.replaceChildren(...items);
    summary.toggleAttribute('hidden', items.length === 0);
  }
}
