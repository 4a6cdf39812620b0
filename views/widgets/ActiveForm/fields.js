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
  const { element } = field;
  const isInvalid = message !== '';
  for (const input of inputsOf(field)) input.ariaInvalid = isInvalid ? 'true' : null;
  if (!Mullion.setState(element, 'invalid', isInvalid)) element.classList.toggle('has-error', isInvalid);
  for (const part of element.querySelectorAll('[data-mullion-states]')) Mullion.setState(part, 'invalid', isInvalid);
  const place = document.getElementById(`${field.id}--error`);
  // A screen reader would say the same words again.
  if (place !== null && place.textContent !== message) place.textContent = message;
}

/** @param {Field} field */
export function showsError({ element, id }) {
  // A theme can take the class away only by setting the part, which then has a table of states.
  if (!element.hasAttribute('data-mullion-states')) return element.classList.contains('has-error');
  const message = document.getElementById(`${id}--error`)?.textContent?.trim();
  return Boolean(message) || element.querySelector('[aria-invalid=true]') !== null;
}

/**
 * @param {HTMLFormElement} form
 * @param {[Field, string][]} errors
 */
export function showSummaries(form, errors) {
  for (const summary of form.querySelectorAll('[data-error-summary]')) {
    const only = summary.getAttribute('data-error-summary');
    const prefixes = only ? new Set(JSON.parse(only)) : undefined;
    const pattern = summary.querySelector('template')?.content.querySelector('li');
    const items = errors
      .filter(([{ prefix }]) => prefixes?.has(prefix) ?? true)
      .map(([{ id }, message]) => {
        const item = pattern ? document.importNode(pattern, true) : document.createElement('li');
        const link = item.querySelector('a') ?? item.appendChild(document.createElement('a'));
        Object.assign(link, { href: `#${id}`, textContent: message });
        return item;
      });
    summary.querySelector('ul, ol')?.replaceChildren(...items);
    summary.toggleAttribute('hidden', items.length === 0);
  }
}
