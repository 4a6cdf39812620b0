Mullion.widget('Tabs', (root) => {
  // A part that a theme sets has the attribute. Any other has the class, and so has a view that names no parts.
  const LIST = ':is([data-mullion-part=list], .tabs-list)';
  const TITLE = ':is([data-mullion-part=title], .tabs-title)';
  /** @type {{ tab: HTMLElement, panel: HTMLElement }[]} */
  let pairs = [];
  /** The ids of the panel that shows, and of the one that the markup named. */
  let [shown, named] = ['', ''];

  /** @param {(typeof pairs)[number] | undefined} chosen */
  function show(chosen) {
    if (chosen === undefined) return;
    shown = chosen.panel.id;
    for (const { tab, panel } of pairs) {
      const isChosen = tab === chosen.tab;
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      tab.toggleAttribute('data-active', isChosen);
      panel.hidden = !isChosen;
      for (const part of [tab.parentElement ?? tab, tab, panel]) Mullion.setState(part, 'current', isChosen);
    }
  }

  /** @param {Element | null} element */
  const holding = (element) => pairs.find(({ panel }) => panel.contains(element));

  function followHash() {
    const id = new URLSearchParams(`id=${location.hash.slice(1).replace(/[&+]/g, encodeURIComponent)}`).get('id');
    const target = id ? document.getElementById(id) : null;
    const pair = holding(target);
    const wasHidden = pair?.panel.hidden;
    show(pair);
    if (wasHidden) target?.scrollIntoView({ block: 'nearest' });
  }

  /** @param {Event} event */
  const indexOf = ({ target }) => pairs.findIndex(({ tab }) => tab.contains(/** @type {Node} */ (target)));

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const index = indexOf(event);
    if (index === -1 || event.altKey || event.ctrlKey || event.metaKey) return;
    const step = getComputedStyle(root).direction === 'rtl' ? -1 : 1;
    const wanted = { ArrowRight: index + step, ArrowLeft: index - step, Home: 0, End: -1, ' ': index }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const pair = pairs.at(wanted % pairs.length);
    show(pair);
    pair?.tab.focus();
  }

  /** Turns the markup into tabs, at first and after each morph. */
  function enhance() {
    // The body may hold other tabs, but their lists are not children of this root.
    const list = root.querySelector(`:scope > ${LIST}`) ?? root.querySelector(LIST);
    pairs = [];
    if (list === null || !root.matches('[data-mullion~=Tabs]')) return;
    list.role = 'tablist';
    for (const tab of /** @type {NodeListOf<HTMLElement>} */ (list.querySelectorAll('[aria-controls]'))) {
      const panel = root.querySelector(`#${CSS.escape(tab.getAttribute('aria-controls') ?? '')}`);
      if (!(panel instanceof HTMLElement)) continue;
      pairs.push({ tab, panel });
      if (tab.parentElement !== list) tab.parentElement?.setAttribute('role', 'presentation');
      tab.role = 'tab';
      panel.role = 'tabpanel';
      panel.tabIndex = 0;
      panel.setAttribute('aria-labelledby', tab.id);
      panel.querySelector(`:scope > ${TITLE}`)?.setAttribute('hidden', '');
    }
    // The visitor's choice stands, unless the server has changed its own.
    const active = pairs.find(({ tab }) => tab.hasAttribute('data-active')) ?? pairs[0];
    const kept = active?.panel.id === named ? pairs.find(({ panel }) => panel.id === shown) : undefined;
    named = active?.panel.id ?? '';
    show(kept ?? active);
  }

  root.addEventListener('mullion:morph', enhance);
  root.addEventListener('keydown', onKey);
  // While capturing, so that the panel shows before the tab's own listeners run.
  root.addEventListener(
    'click',
    (event) => {
      const pair = pairs[indexOf(event)];
      if (pair !== undefined) event.preventDefault();
      show(pair);
    },
    true,
  );

  // A browser cannot point at a form's first faulty field while it is hidden.
  root.addEventListener(
    'invalid',
    ({ target }) => {
      const { form } = /** @type {HTMLInputElement} */ (target);
      show(holding([...(form?.elements ?? [])].find((field) => field.matches(':invalid:not(fieldset)')) ?? null));
    },
    true,
  );
  addEventListener('hashchange', function onHash() {
    if (root.isConnected) followHash();
    else removeEventListener('hashchange', onHash);
  });

  enhance();
  followHash();
});
