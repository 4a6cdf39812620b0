import { DomUtils } from 'htmlparser2';
import { suggest } from '../../core/suggest.js';
import { errors } from './errors.js';
import { entriesFor, type Entry, type Fields, flatten } from './fields.js';
import { type Element, enclosing, wordsOf } from './markup.js';

export interface FormChoice {
  /** The form's id, name or position from 0. The default is the only one that has the fields. */
  form?: string | number;
  /** The text or value of the button that is pressed. The default is the form's first. */
  button?: string;
}

/** What a browser would send. */
export interface Submission {
  action: string;
  isPost: boolean;
  isMultipart: boolean;
  entries: Entry[];
}

const CONTROLS = ['input', 'select', 'textarea', 'button'];

export function fillForm(page: Element[], url: string, fields: Fields, choice: FormChoice): Submission {
  const changes = flatten(fields);
  const { form, controls } = chooseForm(page, url, changes, choice);
  const names = namesOf(controls);
  const values = new Map<string, unknown>();
  for (const [given, value] of changes) {
    const name = nameAmong(names, given);
    if (name === undefined)
      throw errors.MULLION_TEST_NOT_ON_PAGE(`field "${given}" in the form`, url, suggest(given, names));
    values.set(name, value);
  }

  const pressed = chooseButton(controls, url, choice.button);
  const entries = controls.flatMap((control): Entry[] => {
    const { name } = control.attribs;
    if (!name || (isButton(control) && control !== pressed)) return [];
    if (!values.has(name)) return entriesFor(name, initialValue(control));
    // A value takes the place of the last control of its name, so a hidden fallback before that is still sent.
    const namesakes = controls.filter(({ attribs }) => attribs.name === name);
    if (control !== namesakes.at(-1))
      return typeOf(control) === 'hidden' && !name.endsWith('[]') ? entriesFor(name, initialValue(control)) : [];
    const value = values.get(name);
    const isTick = typeof value === 'boolean' && isCheckable(control);
    return entriesFor(name, isTick ? (value ? (control.attribs.value ?? 'on') : undefined) : value);
  });

  const setting = (name: string): string => pressed?.attribs[`form${name}`] ?? form.attribs[name] ?? '';
  return {
    action: setting('action'),
    isPost: setting('method').toLowerCase() === 'post',
    isMultipart: setting('enctype').toLowerCase() === 'multipart/form-data',
    entries: entries.map(([name, value]) => [
      name,
      typeof value === 'string' ? value.replace(/\r\n?|\n/g, '\r\n') : value,
    ]),
  };
}

function chooseForm(
  page: Element[],
  url: string,
  changes: [string, unknown][],
  { form: wanted, button }: FormChoice,
): { form: Element; controls: Element[] } {
  const forms = page.filter(({ name }) => name === 'form').map((form) => ({ form, controls: controlsOf(form, page) }));
  const named = forms.filter(
    ({ form: { attribs } }, index) => wanted === undefined || [index, attribs.id, attribs.name].includes(wanted),
  );
  // When none has them all, the best guess gets to say which one it lacks.
  const scores = named.map(({ controls }) => {
    const hasButton = controls.some((control) => isSubmit(control) && captionsOf(control).includes(button));
    return (
      changes.filter(([name]) => nameAmong(namesOf(controls), name)).length + Number(button !== undefined && hasButton)
    );
  });
  const best = named.filter((_, index) => scores[index] === Math.max(...scores));
  if (best.length > 1 && (scores.some(Boolean) || changes.length === 0))
    throw errors.MULLION_TEST_WHICH_FORM(best.length, url);
  if (best[0] !== undefined) return best[0];
  const hint = suggest(
    String(wanted),
    forms.flatMap(({ form }) => form.attribs.id ?? form.attribs.name ?? []),
  );
  throw errors.MULLION_TEST_NOT_ON_PAGE(wanted === undefined ? 'form' : `form "${wanted}"`, url, hint);
}

function controlsOf(form: Element, page: Element[]): Element[] {
  return page.filter((element) => {
    const { attribs } = element;
    if (!CONTROLS.includes(element.name) || 'disabled' in attribs) return false;
    if (enclosing(element, (outer) => outer.name === 'fieldset' && 'disabled' in outer.attribs)) return false;
    return 'form' in attribs ? attribs.form === form.attribs.id : enclosing(element, (outer) => outer === form);
  });
}

function chooseButton(controls: Element[], url: string, wanted: string | undefined): Element | undefined {
  const buttons = controls.filter(isSubmit);
  const found = buttons.find((button) => wanted === undefined || captionsOf(button).includes(wanted));
  if (found !== undefined || wanted === undefined) return found;
  const hint = suggest(
    wanted,
    buttons.flatMap((button) => captionsOf(button).find(Boolean) ?? []),
  );
  throw errors.MULLION_TEST_NOT_ON_PAGE(`submit button "${wanted}"`, url, hint);
}

function initialValue(control: Element): unknown {
  const { attribs } = control;
  if (control.name === 'textarea') return DomUtils.textContent(control).replace(/^\r?\n/, '');
  if (control.name === 'select')
    return initialOptions(control).map((option) => option.attribs.value ?? wordsOf(option));
  if (isCheckable(control)) return 'checked' in attribs ? (attribs.value ?? 'on') : undefined;
  return typeOf(control) === 'file' ? new File([], '') : (attribs.value ?? '');
}

function initialOptions(select: Element): Element[] {
  const options = DomUtils.getElementsByTagName('option', select);
  const isEnabled = ({ attribs }: Element): boolean => !('disabled' in attribs);
  const selected = options.filter(({ attribs }) => 'selected' in attribs);
  if ('multiple' in select.attribs) return selected.filter(isEnabled);
  return selected.length > 0 ? selected.slice(-1).filter(isEnabled) : options.filter(isEnabled).slice(0, 1);
}

function namesOf(controls: Element[]): string[] {
  return controls.flatMap((control) => (isButton(control) ? [] : control.attribs.name || []));
}

/** `tags` also names the controls called `tags[]`. */
function nameAmong(names: string[], given: string): string | undefined {
  return [`${given}[]`, given].find((name) => names.includes(name));
}

function captionsOf(button: Element): (string | undefined)[] {
  return [wordsOf(button), button.attribs.value];
}

function typeOf({ name, attribs }: Element): string {
  return attribs.type?.toLowerCase() ?? (name === 'button' ? 'submit' : 'text');
}

function isSubmit(control: Element): boolean {
  return typeOf(control) === 'submit';
}

function isButton(control: Element): boolean {
  return ['submit', 'button', 'reset', 'image'].includes(typeOf(control));
}

function isCheckable(control: Element): boolean {
  return ['checkbox', 'radio'].includes(typeOf(control));
}
