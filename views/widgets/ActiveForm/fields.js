/** @import { BrowserField } from './checks/index.js' */

/**
 * `parts` are the labels, hints and errors that were placed by hand.
 * @typedef {BrowserField & { element: HTMLElement, parts: Element[] }} Field
 */

const INPUTS = 'input:not([type=hidden]), select, textarea';
const TIES = ['data-label-for', 'data-hint-for', 'data-error-for'];

/** @type {WeakMap<Element, { source: string, field: Field }>} */
const known = new WeakMap();

/**
 * Looked for each time, because a script may add and remove rows.
 * @param {HTMLFormElement} form
 * @returns {Field[]}
 */
export function fieldsOf(form) {
  const parts = partsOf(form);
  return [...form.querySelectorAll('[data-field]')].flatMap((element) => {
    const source = element.getAttribute('data-field') ?? '';
    // A morph may give an element other rules, or make it another field.
    if (known.get(element)?.source !== source)
      known.set(element, { source, field: { ...JSON.parse(source), element } });
    const field = known.get(element)?.field;
    return field ? Object.assign(field, { parts: parts.get(field.id) ?? [] }) : [];
  });
}

/**
 * By their input's id.
 * @param {HTMLFormElement} form
 */
function partsOf(form) {
  /** @type {Map<string | null, Element[]>} */
  const parts = new Map();
  for (const tie of TIES) {
    for (const part of form.querySelectorAll(`[${tie}]`)) {
      const id = part.getAttribute(tie);
      parts.set(id, [...(parts.get(id) ?? []), part]);
    }
  }
  return parts;
}

/** @param {Field} field */
export function inputsOf({ element }) {
  return /** @type {HTMLElement[]} */ (element.matches(INPUTS) ? [element] : [...element.querySelectorAll(INPUTS)]);
}

/**
 * @param {Field} field
 * @param {string} message `''` for none.
 */
export function showError(field, message) {
  const { element, parts, standsAlone } = field;
  // The form may have been swapped while the server was asked.
  if (!element.isConnected) return;
  const isInvalid = message !== '';
  for (const input of inputsOf(field)) input.ariaInvalid = isInvalid ? 'true' : null;
  if (!Mullion.setState(element, 'invalid', isInvalid) || standsAlone) element.classList.toggle('has-error', isInvalid);
  for (const part of [...element.querySelectorAll('[data-mullion-states]'), ...parts]) {
    Mullion.setState(part, 'invalid', isInvalid);
    if (part.hasAttribute('data-label-for')) part.classList.toggle('has-error', isInvalid);
  }
  const places = parts.filter((part) => part.hasAttribute('data-error-for'));
  for (const place of [document.getElementById(`${field.id}--error`), ...places]) {
    // A screen reader would say the same words again.
    if (place !== null && place.textContent !== message) place.textContent = message;
  }
}

/** @param {Field} field */
export function showsError({ element, id, standsAlone }) {
  // A theme can take the class away only by setting the part, which then has a table of states.
  if (standsAlone || !element.hasAttribute('data-mullion-states')) return element.classList.contains('has-error');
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
