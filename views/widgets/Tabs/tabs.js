Mullion.widget('Tabs', (root) => {
  // The body may hold other tabs, but their lists are not children of this root.
  const list = root.querySelector(':scope > .tabs-list') ?? root.querySelector('.tabs-list');
  if (list === null) return;
  const pairs = [.../** @type {NodeListOf<HTMLElement>} */ (list.querySelectorAll('[aria-controls]'))].flatMap(
    (tab) => {
      const panel = root.querySelector(`#${CSS.escape(tab.getAttribute('aria-controls') ?? '')}`);
      return panel instanceof HTMLElement ? { tab, panel } : [];
    },
  );

  /** @param {(typeof pairs)[number] | undefined} chosen */
  function show(chosen) {
    if (chosen === undefined) return;
    for (const { tab, panel } of pairs) {
      const isChosen = tab === chosen.tab;
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      tab.toggleAttribute('data-active', isChosen);
      panel.hidden = !isChosen;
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

  /**
   * @param {KeyboardEvent} event
   * @param {number} index
   */
  function onKey(event, index) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const step = getComputedStyle(root).direction === 'rtl' ? -1 : 1;
    const wanted = { ArrowRight: index + step, ArrowLeft: index - step, Home: 0, End: -1, ' ': index }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const pair = pairs.at(wanted % pairs.length);
    show(pair);
    pair?.tab.focus();
  }

  list.role = 'tablist';
  for (const [index, pair] of pairs.entries()) {
    const { tab, panel } = pair;
    if (tab.parentElement !== list) tab.parentElement?.setAttribute('role', 'presentation');
    tab.role = 'tab';
    panel.role = 'tabpanel';
    panel.tabIndex = 0;
    panel.setAttribute('aria-labelledby', tab.id);
    panel.querySelector(':scope > .tabs-title')?.setAttribute('hidden', '');
    tab.addEventListener('keydown', (event) => onKey(event, index));
    tab.addEventListener('click', (event) => {
      event.preventDefault();
      show(pair);
    });
  }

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

  show(pairs.find(({ tab }) => tab.hasAttribute('data-active')) ?? pairs[0]);
  followHash();
});
