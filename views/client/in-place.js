// Pages and sorts a GridView or ListView without leaving the page.
(() => {
  'use strict';
  // Those that came by AJAX link to their own action, not to the page, so the address bar is left alone for them.
  const IN_PAGE = '[data-in-place]:not([data-detached])';
  const withoutHash = () => location.href.replace(/#.*/, '');
  let shown = withoutHash();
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
  function showAddress() {
    const url = (shown = withoutHash());
    const roots = [...document.querySelectorAll(IN_PAGE)].filter((root) => !root.parentElement?.closest(IN_PAGE));
    // The ordinary way shows what went wrong, or the login page.
    return Promise.all(roots.map((root) => refresh(root, url))).catch(() => location.reload());
  }

  /** @param {MouseEvent} event */
  async function follow(event) {
    const link = event.target instanceof Element ? event.target.closest('a[href]') : null;
    const root = link?.closest('[data-in-place]');
    if (!(link instanceof HTMLAnchorElement) || !root || root !== event.currentTarget) return;
    const isOwn = link.hasAttribute('data-sort') || link.closest(`#${CSS.escape(root.id)}-pager`);
    const isPlain = !(event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey || link.target);
    if (!isOwn || !isPlain || event.defaultPrevented || link.origin !== location.origin) return;
    event.preventDefault();

    const holder = root.parentElement;
    if (root.matches(IN_PAGE)) {
      history.replaceState({ ...history.state, mullion: true }, '');
      history.pushState({ mullion: true }, '', link.href);
      await showAddress();
    } else await refresh(root, link.href).catch(reportError);

    // The link that had the focus is gone, and the new rows start at the top.
    const next = holder?.querySelector(selectorOf(root));
    if (!(next instanceof HTMLElement)) return;
    next.tabIndex = -1;
    next.focus({ preventScroll: true });
    if (next.getBoundingClientRect().top < 0) next.scrollIntoView();
  }

  Mullion.widget('InPlace', (root) => {
    root.addEventListener('click', follow);
    if (listening) return;
    listening = true;
    addEventListener('popstate', ({ state }) => state?.mullion && shown !== withoutHash() && showAddress());
  });
})();
