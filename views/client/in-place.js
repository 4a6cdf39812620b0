// Pages and sorts a GridView or ListView without leaving the page.
(() => {
  'use strict';
  // Those that came by AJAX link to their own action, not to the page, so the address bar is left alone for them.
  const IN_PAGE = '[data-in-place]:not([data-detached])';
  const withoutHash = () => location.href.replace(/#.*/, '');
  const rootsInPage = () =>
    [...document.querySelectorAll(IN_PAGE)].filter((root) => !root.parentElement?.closest(IN_PAGE));
  /** The address that a root's rows belong to. It is an attribute, so that a library's copy of the page keeps it. */
  const SHOWN = 'data-shown';
  /** @type {WeakSet<Element>} The roots of the page that the history's entries with this `visit` are of. */
  const visited = new WeakSet();
  let visit = 0;
  /** @type {unknown} */
  let turboState;
  let listening = false;

  /** @param {Element} root */
  const selectorOf = (root) => `[data-in-place="${CSS.escape(root.getAttribute('data-in-place') ?? '')}"]`;

  /**
   * @param {Element} root
   * @param {string} url
   */
  function refresh(root, url) {
    // Not stored, or a step back could show the answer to an AJAX request as the page.
    return Mullion.load(root, url, { swap: 'outer', select: selectorOf(root), cache: 'no-store' });
  }

  /** Every one on the page is refreshed, since each one's links carry the others' page and order. */
  async function showAddress() {
    const url = withoutHash();
    markRoots(url);
    // The ordinary way shows what went wrong, or the login page.
    await Promise.all(rootsInPage().map((root) => refresh(root, url))).catch(() => location.reload());
    if (url === withoutHash()) markRoots(url);
  }

  /** @param {string} url */
  function markRoots(url) {
    for (const root of rootsInPage()) {
      root.setAttribute(SHOWN, url);
      visited.add(root);
    }
  }

  const isVisiting = () => rootsInPage().some((root) => visited.has(root) && root.hasAttribute(SHOWN));
  const isStale = () => rootsInPage().some((root) => root.getAttribute(SHOWN) !== withoutHash());

  /** @param {string} url */
  function pushAddress(url) {
    if (!isVisiting()) visit = Math.random();
    // Without their own keys in an entry, htmx and Turbo leave the page alone when the history comes to it.
    turboState = history.state?.turbo ?? turboState;
    history.replaceState({ ...history.state, htmx: undefined, turbo: undefined, mullion: visit }, '');
    history.pushState({ mullion: visit }, '', url);
  }

  /** @param {Event} event A click, or htmx's offer of one on a boosted link. */
  async function follow(event) {
    const link = event.target instanceof Element ? event.target.closest('a[href]') : null;
    const root = link?.closest('[data-in-place]');
    if (!(link instanceof HTMLAnchorElement) || !root || root !== event.currentTarget) return;
    const isOwn = link.hasAttribute('data-sort') || link.closest(`#${CSS.escape(root.id)}-pager`);
    const { button, metaKey, ctrlKey, shiftKey, altKey } = /** @type {MouseEvent} */ (event);
    const isPlain = !(button || metaKey || ctrlKey || shiftKey || altKey || link.target);
    if (!isOwn || !isPlain || event.defaultPrevented || link.origin !== location.origin) return;
    event.preventDefault();

    const holder = root.parentElement;
    if (root.matches(IN_PAGE)) {
      pushAddress(link.href);
      await showAddress();
    } else await refresh(root, link.href).catch(reportError);

    // The link that had the focus is gone, and the new rows start at the top.
    const next = holder?.querySelector(selectorOf(root));
    if (!(next instanceof HTMLElement)) return;
    next.tabIndex = -1;
    next.focus({ preventScroll: true });
    if (next.getBoundingClientRect().top < 0) next.scrollIntoView();
  }

  /** @param {PopStateEvent} event */
  function onHistory({ state }) {
    if (!state?.mullion || state.htmx || state.turbo) return;
    // Turbo has just claimed the entry.
    history.replaceState(state, '');
    const hasLibrary = 'htmx' in window || 'Turbo' in window;
    // A library has replaced the page that the entry is of.
    if (hasLibrary && !(state.mullion === visit && isVisiting())) location.reload();
    else if (isStale()) showAddress();
  }

  /** Lets Turbo restore the entry that it is leaving. htmx sees to that itself. */
  function onLeave() {
    if (history.state?.mullion) history.replaceState({ ...history.state, turbo: turboState }, '');
  }

  Mullion.widget('InPlace', (root) => {
    root.addEventListener('click', follow);
    root.addEventListener('mullion:boost', follow);
    // A library files its copy of the page under the address that it last knew of.
    if (root.hasAttribute(SHOWN) && root.getAttribute(SHOWN) !== withoutHash()) showAddress();
    if (listening) return;
    listening = true;
    addEventListener('popstate', onHistory);
    addEventListener('turbo:before-visit', onLeave);
  });
})();
