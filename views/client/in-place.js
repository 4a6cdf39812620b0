// Pages, sorts and filters a GridView or ListView without leaving the page.
(() => {
  'use strict';
  // Those that came by AJAX link to their own action, not to the page, so the address bar is left alone for them.
  const IN_PAGE = '[data-in-place]:not([data-detached])';
  const withoutHash = () => location.href.replace(/#.*/, '');
  const rootsInPage = () =>
    [...document.querySelectorAll(IN_PAGE)].filter((root) => !root.parentElement?.closest(IN_PAGE));
  /** The address that a root's rows belong to. It is an attribute, so that a library's copy of the page keeps it. */
  const SHOWN = 'data-shown';
  /** @type {WeakMap<Element, string>} The address that a root arrived under. */
  const arrivals = new WeakMap();
  /** @param {Element} root */
  const addressOf = (root) => root.getAttribute(SHOWN) ?? arrivals.get(root);
  const hasLibrary = () => 'htmx' in window || 'Turbo' in window;
  /** @type {unknown} */
  let turboState;
  let listening = false;

  // htmx and Turbo show many pages in one document, and overwrite the history's state. So the addresses that are of one
  // page are kept apart from it, each with a number for that page, for as long as the tab lives.
  const PAGES = 'mullion-in-place:1';
  /** @type {Map<string | undefined, number>} */
  let pages = new Map();

  function readPages() {
    try {
      pages = new Map(JSON.parse(sessionStorage.getItem(PAGES) ?? '[]'));
    } catch {
      // Without storage, this document's own are enough.
    }
    return pages;
  }

  /** @param {string} url An address of the page that is shown. */
  function notePage(url) {
    const page = readPages().get(withoutHash()) ?? Math.random();
    for (const address of [withoutHash(), url.replace(/#.*/, '')]) {
      pages.delete(address);
      pages.set(address, page);
    }
    try {
      sessionStorage.setItem(PAGES, JSON.stringify([...pages].slice(-200)));
    } catch {
      // As above.
    }
  }

  function showsThisPage() {
    const page = readPages().get(withoutHash());
    return page !== undefined && rootsInPage().some((root) => pages.get(addressOf(root)) === page);
  }

  /** @param {Element} root */
  const selectorOf = (root) => `[data-in-place="${CSS.escape(root.getAttribute('data-in-place') ?? '')}"]`;

  /**
   * Tells a grid's filters what is about to happen. Returns false if they have seen to it themselves.
   * @param {Element} root
   * @param {'follow' | 'history' | 'replace'} what
   * @param {object} [detail]
   */
  const tell = (root, what, detail) =>
    root.dispatchEvent(new CustomEvent(`mullion:${what}`, { detail, cancelable: true }));

  /**
   * @param {Element} root
   * @param {string} url
   */
  function refresh(root, url) {
    /** @param {DocumentFragment} content */
    function swap(content) {
      const next = /** @type {Element} */ (content.firstElementChild);
      // A fragment is parsed as if there were no scripts, which makes elements of these.
      for (const unused of next.querySelectorAll('noscript')) unused.replaceChildren();
      if (root.hasAttribute(SHOWN)) next.setAttribute(SHOWN, url);
      if (tell(root, 'replace', { next })) return root.replaceWith(content);
      next.remove();
      root.after(content);
    }
    // Not stored, or a step back could show the answer to an AJAX request as the page.
    return Mullion.load(root, url, { swap, select: selectorOf(root), cache: 'no-store' });
  }

  /** Every one on the page is refreshed, since each one's links carry the others' page and order. */
  async function showAddress() {
    const url = withoutHash();
    for (const root of rootsInPage()) {
      // A form round the rows, which was sent to the page's own address, must come back to these rows.
      const form = root.closest('form[action]');
      const action = form && new URL(form.getAttribute('action') ?? '', document.baseURI).href;
      if (action === addressOf(root)) form?.setAttribute('action', url);
      root.setAttribute(SHOWN, url);
    }
    // The ordinary way shows what went wrong, or the login page.
    await Promise.all(rootsInPage().map((root) => refresh(root, url))).catch(() => {
      if (url === withoutHash()) location.reload();
    });
  }

  /**
   * @param {Element} root
   * @param {string} url
   * @param {boolean} [replace] Whether the address takes the place of the current one in the history.
   */
  async function visit(root, url, replace) {
    if (!root.matches(IN_PAGE)) return void (await refresh(root, url).catch(reportError));
    if (hasLibrary()) notePage(url);
    // Without their own keys in an entry, htmx and Turbo leave the page alone when the history comes to it.
    turboState = history.state?.turbo ?? turboState;
    history.replaceState({ ...history.state, htmx: undefined, turbo: undefined, mullion: true }, '');
    history[replace || url === location.href ? 'replaceState' : 'pushState']({ mullion: true }, '', url);
    await showAddress();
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

    const [holder, url] = [root.parentElement, new URL(link.href)];
    tell(root, 'follow', { url, isPaging: !link.hasAttribute('data-sort') });
    await visit(root, url.href);

    // The link that had the focus is gone, and the new rows start at the top.
    const next = holder?.querySelector(selectorOf(root));
    if (!(next instanceof HTMLElement) || next.querySelector('[data-mullion~=GridFilter] :focus')) return;
    next.tabIndex = -1;
    next.focus({ preventScroll: true });
    if (next.getBoundingClientRect().top < 0) next.scrollIntoView();
  }

  /** @param {PopStateEvent} event */
  function onHistory({ state }) {
    if (!state?.mullion || state.htmx || state.turbo) return;
    // Turbo has just claimed the entry.
    history.replaceState(state, '');
    // A library has replaced the page that the entry is of.
    if (hasLibrary() && !showsThisPage()) return location.reload();
    if (rootsInPage().every((root) => addressOf(root) === withoutHash())) return;
    for (const root of rootsInPage()) tell(root, 'history');
    showAddress();
  }

  /** Lets Turbo restore the entry that it is leaving. htmx sees to that itself. */
  function onLeave() {
    if (history.state?.mullion) history.replaceState({ ...history.state, turbo: turboState }, '');
  }

  Mullion.widget('InPlace', (root) => {
    root.addEventListener('click', follow);
    root.addEventListener('mullion:boost', follow);
    root.addEventListener('mullion:visit', (event) => {
      const { url, replace } = /** @type {CustomEvent} */ (event).detail;
      visit(root, url, replace);
    });
    arrivals.set(root, withoutHash());
    // A library files its copy of the page under the address that it last knew of.
    if (root.hasAttribute(SHOWN) && root.getAttribute(SHOWN) !== withoutHash()) showAddress();
    if (listening) return;
    listening = true;
    addEventListener('popstate', onHistory);
    addEventListener('turbo:before-visit', onLeave);
  });
})();
