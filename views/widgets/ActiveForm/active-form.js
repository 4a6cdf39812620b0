/** @import { Field } from './fields.js' */
import { askServer } from './ask-server.js';
import { fieldsOf, inputsOf, showError, showsError, showSummaries } from './fields.js';
import { Judge, nameOf } from './judge.js';

/** Settles when no pointer is down. An error that appeared earlier would move what is being clicked. */
let pointerUp = Promise.resolve();
addEventListener('pointerdown', () => {
  pointerUp = new Promise((done) => {
    // A select's menu swallows the end of the click, but the choice is an input.
    const ended = new AbortController();
    for (const type of ['pointerup', 'pointercancel', 'input', 'keydown']) {
      addEventListener(type, () => (ended.abort(), setTimeout(done)), { signal: ended.signal });
    }
  });
});

/**
 * The attribute that a rule compares with, or `''`.
 * @param {Field['rules'][number]} rule
 */
function twinOf({ options }) {
  return ('attribute' in options && options.attribute) || '';
}

/**
 * One error for each attribute, though it may have several fields.
 * @param {[Field, string][]} errors
 */
function firstOfEach(errors) {
  const seen = new Set();
  return errors.filter(([{ prefix, attribute }]) => {
    const name = nameOf(prefix, attribute);
    return !seen.has(name) && seen.add(name);
  });
}

/** @param {HTMLFormElement} form */
function setUp(form) {
  /** @type {WeakSet<Field>} */
  const touched = new WeakSet(fieldsOf(form).filter(showsError));
  let asking = new AbortController();

  /**
   * Checks the fields of one attribute and those that are compared with it, as far as they are due.
   * @param {Field} changed
   * @param {Field[]} fields
   * @param {(field: Field) => boolean} isDue
   */
  function check(changed, fields, isDue) {
    const row = fields.filter(({ prefix }) => prefix === changed.prefix);
    const due = row
      .filter((field) => [field.attribute, ...field.rules.map(twinOf)].includes(changed.attribute))
      .filter(isDue);
    if (due.length === 0) return;
    const data = new FormData(form);
    const judge = new Judge(row, data);
    // A password is not yet wrong for differing from a repetition that is still to be typed.
    const toCome = row
      .filter((field) => !touched.has(field) && data.get(nameOf(field.prefix, field.attribute)) === '')
      .map(({ attribute }) => attribute);
    for (const field of due) {
      const rules = field.rules.filter((rule) => !toCome.includes(twinOf(rule)));
      showError(field, judge.errorOf({ ...field, rules }));
    }
  }

  /** @param {Field[]} fields */
  async function ask(fields) {
    asking.abort();
    const { signal } = (asking = new AbortController());
    const judge = new Judge(fields, new FormData(form));
    const open = fields.filter((field) => field.ajax && touched.has(field) && judge.errorOf(field) === '');
    if (open.length === 0) return;
    try {
      const errors = await askServer(form, fields, signal);
      await pointerUp;
      if (signal.aborted) return;
      for (const field of open) showError(field, errors.get(nameOf(field.prefix, field.attribute)) ?? '');
    } catch (error) {
      // The form still works: the server judges it when it is submitted.
      if (!signal.aborted) console.warn(error);
    }
  }

  /**
   * @param {string} type
   * @param {(field: Field, fields: Field[]) => unknown} handle
   */
  function onField(type, handle) {
    form.addEventListener(type, ({ target }) => {
      const fields = fieldsOf(form);
      const field = fields.find(({ element }) => element.contains(/** @type {Node} */ (target)));
      if (field !== undefined) handle(field, fields);
    });
  }

  onField('input', (field, fields) => {
    // The answer would be about what the field no longer holds.
    if (field.ajax) asking.abort();
    check(field, fields, showsError);
  });

  onField('change', async (field, fields) => {
    touched.add(field);
    await pointerUp;
    check(field, fields, (other) => touched.has(other));
    await ask(fields);
  });

  /** @param {SubmitEvent} event */
  function onSubmit(event) {
    if (event.submitter?.hasAttribute('formnovalidate')) return;
    asking.abort();
    const fields = fieldsOf(form);
    const judge = new Judge(fields, new FormData(form));
    const verdicts = fields.map((field) => /** @type {[Field, string]} */ ([field, judge.errorOf(field)]));
    const errors = verdicts.filter(([, error]) => error !== '');
    if (errors[0] === undefined) return;

    event.preventDefault();
    event.stopImmediatePropagation();
    for (const [field, error] of verdicts) {
      touched.add(field);
      // An error that only the server can find stays until its field changes.
      if (error !== '') showError(field, error);
    }
    showSummaries(form, firstOfEach(errors));
    inputsOf(errors[0][0])[0]?.focus();
  }

  // htmx listens on the form too, and sends it even if the event was cancelled.
  form.addEventListener('submit', onSubmit, { capture: 'htmx' in window });

  form.addEventListener('mullion:morph', () => {
    asking.abort();
    for (const field of fieldsOf(form).filter(showsError)) touched.add(field);
  });

  form.addEventListener('reset', () => {
    asking.abort();
    for (const field of fieldsOf(form)) {
      touched.delete(field);
      showError(field, '');
    }
    showSummaries(form, []);
  });
}

Mullion.widget('ActiveForm', setUp);
