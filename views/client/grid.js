// Filters a GridView in place, and selects its rows. in-place.js does the loading, and keeps the history.
(() => {
  'use strict';
  /** How long typing must pause, in milliseconds. */
  const PAUSE = 350;

  /** @typedef {HTMLInputElement | HTMLSelectElement} Control */

  /** @param {Element} row */
  const controlsOf = (row) =>
    /** @type {Control[]} */ ([...row.querySelectorAll(':is(input, select, textarea)[name]')]);
  /** @param {Control} control */
  const isBox = ({ type }) => type === 'checkbox' || type === 'radio';
  /** @param {Control} control What makes it the same control in the next answer. */
  const keyOf = (control) => `${control.name} ${control.type} ${isBox(control) ? control.value : ''}`;

  /** @param {Control} control */
  function valuesOf(control) {
    if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map(({ value }) => value);
    return isBox(control) && !control.checked ? [] : [control.value];
  }

  /**
   * @param {Control} control
   * @param {string[]} values
   */
  function setValues(control, values) {
    if (control instanceof HTMLSelectElement) {
      for (const option of control.options) option.selected = values.includes(option.value);
    } else if (isBox(control)) control.checked = values.length > 0;
    // Assigning moves the caret.
    else if (control.value !== values[0]) control.value = values[0] ?? '';
  }

  /**
   * Makes `root` like `next`, while `kept` and all round it stay in the page. Taking an input out, however briefly,
   * would end its composition, its undo history, and a phone's keyboard.
   * @param {Element} root
   * @param {Element} next
   * @param {Element} kept
   * @param {Element} twin What stands for `kept` in `next`.
   */
  function replaceAround(root, next, kept, twin) {
    /** @type {[Element, Element][]} */
    const levels = [[kept, twin]];
    for (let [old, fresh] = [kept, twin]; old !== root || fresh !== next; levels.push([old, fresh])) {
      if (old === root || fresh === next || !old.parentElement || !fresh.parentElement) return false;
      [old, fresh] = [old.parentElement, fresh.parentElement];
    }
    kept.replaceChildren(...twin.childNodes);
    for (const [old, fresh] of levels) {
      copyAttributes(fresh, old);
      if (old === root) break;
      while (old.previousSibling) old.previousSibling.remove();
      while (old.nextSibling) old.nextSibling.remove();
      const siblings = [...(fresh.parentNode?.childNodes ?? [])];
      old.before(...siblings.slice(0, siblings.indexOf(fresh)));
      old.after(...siblings.slice(siblings.indexOf(fresh) + 1));
    }
    return true;
  }

  /**
   * @param {Element} from
   * @param {Element} to
   */
  function copyAttributes(from, to) {
    for (const name of to.getAttributeNames()) {
      // The scripts set these.
      if (!from.hasAttribute(name) && !/^(?:data-mullion-started|data-shown|tabindex)$/.test(name))
        to.removeAttribute(name);
    }
    for (const { name, value } of from.attributes) if (to.getAttribute(name) !== value) to.setAttribute(name, value);
  }

  Mullion.widget('GridFilter', (row) => {
    const root = row.closest('[data-in-place]');
    if (!root) return;
    /** @type {Set<string>} The names whose values the rows on the screen, or on their way, are not filtered by. */
    const edited = new Set();
    /** @type {WeakMap<Control, string>} The values that an `input` event has told of. */
    const told = new WeakMap();
    let timer = 0;
    let isComposing = false;
    /** The address that typing last went to. More typing in the same input takes its place in the history. */
    let draft = '';
    /** @type {Control | undefined} */
    let typedIn;
    /** The address of a filter whose rows have not come yet. */
    let awaited = '';
    /** The address that the pager last went to. Its path may hold the page, which only the server can take out. */
    let paged = '';

    /** @param {URL} url */
    function addValues(url) {
      clearTimeout(timer);
      edited.clear();
      const controls = controlsOf(row).filter(({ disabled }) => !disabled);
      const names = new Set(controls.map(({ name }) => name.replace(/\[\]$/, '')));
      for (const name of [...url.searchParams.keys()])
        if (names.has(name) || names.has(name.replace(/\[\d*\]$/, ''))) url.searchParams.delete(name);
      for (const control of controls)
        for (const value of valuesOf(control)) if (value !== '') url.searchParams.append(control.name, value);
      return url;
    }

    /** @param {boolean} isTyping */
    const send = (isTyping) => {
      if (!row.isConnected) return;
      // While rows are loading, the address bar knows of an order or of another grid's filter that this row does not.
      const isBehind = root.hasAttribute('aria-busy') && root.hasAttribute('data-shown') && location.href !== paged;
      const url = addValues(new URL((!isBehind && row.dataset.url) || location.href, location.href));
      url.searchParams.delete(row.dataset.pageParam ?? '');
      const replace = draft === location.href;
      [draft, awaited] = [isTyping ? url.href : '', url.href];
      root.dispatchEvent(new CustomEvent('mullion:visit', { detail: { url: url.href, replace } }));
    };

    function sendSoon() {
      clearTimeout(timer);
      if (!isComposing) timer = window.setTimeout(send, PAUSE, true);
    }

    /** @param {Event} event */
    function onEdit(event) {
      const control = /** @type {Control} */ (event.target);
      // A browser sends `input` and then `change`, but a script such as a date picker may send `change` alone.
      const values = JSON.stringify(valuesOf(control));
      if (event.type === 'input') told.set(control, values);
      else if (event.isTrusted || (told.get(control) === values && told.delete(control))) return;
      edited.add(control.name);
      if (control !== typedIn) [typedIn, draft] = [control, ''];
      if (control instanceof HTMLSelectElement || isBox(control)) send(false);
      else sendSoon();
    }

    row.addEventListener('input', onEdit);
    row.addEventListener('change', onEdit);
    row.addEventListener('compositionstart', () => {
      isComposing = true;
      clearTimeout(timer);
    });
    row.addEventListener('compositionend', () => {
      isComposing = false;
      sendSoon();
    });
    // Not left to the form, which a grid that was loaded by itself may lack.
    row.addEventListener('keydown', (event) => {
      // Safari ends a composition before the key that confirms it, which it marks with 229.
      if (event.key !== 'Enter' || event.isComposing || event.keyCode === 229) return;
      if (!(event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      send(false);
    });
    row.addEventListener('click', (event) => {
      if (!(event.target instanceof Element && event.target.closest('[data-filter]'))) return;
      event.preventDefault();
      send(false);
    });

    // A link that was made before the last keystrokes must not undo them.
    root.addEventListener('mullion:follow', (event) => {
      const { url, isPaging } = /** @type {CustomEvent} */ (event).detail;
      if (row.isConnected && (edited.size > 0 || awaited)) addValues(url);
      [draft, paged] = ['', isPaging ? url.href : ''];
    });
    root.addEventListener('mullion:history', () => {
      clearTimeout(timer);
      edited.clear();
      draft = awaited = '';
    });
    root.addEventListener('mullion:replace', (event) => {
      /** @type {Element} */
      const next = /** @type {CustomEvent} */ (event).detail.next;
      const nextRow = next.querySelector('[data-mullion~=GridFilter]');
      if (!nextRow || !row.isConnected) return;
      awaited = '';
      const twins = new Map(controlsOf(nextRow).map((control) => [keyOf(control), control]));
      /** @type {[Element, Element | null | undefined]} */
      let pair = [row, nextRow];
      const focused = document.activeElement;
      /** @type {(() => void) | undefined} */
      let restore;
      for (const control of controlsOf(row)) {
        const twin = twins.get(keyOf(control));
        if (!twin) continue;
        const isBlank = !isBox(control) && control.value.trim() === '' && twin.value === '';
        const values = valuesOf(edited.has(control.name) || isBlank ? control : twin);
        if (control !== focused) setValues(twin, values);
        else [pair, restore] = [[control, twin], () => setValues(control, values)];
      }
      if (focused?.matches('[data-filter]') && row.contains(focused))
        pair = [focused, nextRow.querySelector('[data-filter]')];
      if (!pair[1] || !replaceAround(root, next, pair[0], pair[1])) return;
      restore?.();
      event.preventDefault();
    });
  });

  Mullion.widget('GridSelectAll', (/** @type {HTMLInputElement} */ all) => {
    const table = all.closest('table') ?? all.closest('.grid-view');
    const boxes = () =>
      [...(table?.querySelectorAll('input') ?? [])].filter(
        (box) => box.name === all.dataset.name && !box.disabled && box.closest('table') === all.closest('table'),
      );
    function show() {
      const ticked = boxes().filter(({ checked }) => checked).length;
      all.checked = ticked > 0 && ticked === boxes().length;
      all.indeterminate = ticked > 0 && !all.checked;
    }
    const ended = new AbortController();
    /** @param {Event} event */
    function onChange({ target }) {
      if (!all.isConnected) ended.abort();
      else if (target === all) for (const box of boxes()) box.checked = all.checked;
      else show();
    }
    table?.addEventListener('change', onChange, { signal: ended.signal });
    all.form?.addEventListener('reset', () => setTimeout(show), { signal: ended.signal });
    show();
  });
})();
