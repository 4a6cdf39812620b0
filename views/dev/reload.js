{
  const { src, dataset } = /** @type {HTMLScriptElement} */ (document.currentScript);
  const SCROLL_KEY = 'mullion-scroll';

  const reload = () => {
    // A tab in the background catches up when it is next looked at.
    if (document.hidden) document.addEventListener('visibilitychange', reload, { once: true });
    // Reloading the answer to a form would send the form again.
    else if ('posted' in dataset) location.replace(location.href.replace(/#.*/, ''));
    else location.reload();
  };

  const loaded = new Promise((resolve) =>
    document.readyState === 'complete' ? resolve(undefined) : addEventListener('load', resolve),
  );

  /** @param {HTMLLinkElement | HTMLStyleElement} element */
  const hasRules = (element) => {
    try {
      return Boolean(element.sheet?.cssRules.length);
    } catch {
      return false;
    }
  };

  /**
   * The old element stays until its copy has loaded, so the page is never without styles.
   * @param {HTMLLinkElement | HTMLStyleElement} old
   * @param {string} version
   */
  const replace = async (old, version) => {
    const next = /** @type {typeof old} */ (old.cloneNode(true));
    if ('href' in next) {
      // The server answers an outdated hash with today's file, but the browser has kept the old one.
      const url = new URL(next.href);
      url.searchParams.set('mullion', version);
      next.href = url.href;
      next.removeAttribute('integrity');
    }
    const failed = await new Promise((resolve) => {
      next.addEventListener('load', () => resolve(false));
      next.addEventListener('error', () => resolve(true));
      // A script may remove the element, which then tells of nothing.
      setTimeout(resolve, 10_000, false);
      old.after(next);
    });
    // The page itself may have an error to show.
    if (failed && hasRules(old) && !hasRules(next)) reload();
    else old.remove();
  };

  /**
   * @param {Document} page
   * @returns {(HTMLLinkElement | HTMLStyleElement)[]}
   */
  const sheetsOf = (page) => [
    ...Array.from(page.querySelectorAll('link')).filter(
      (link) => link.relList.contains('stylesheet') && !link.disabled && link.href.startsWith(`${location.origin}/`),
    ),
    // Vite updates its own.
    ...Array.from(page.querySelectorAll('style')).filter(
      (style) => hasRules(style) && style.textContent?.includes('@import') && !('viteDevId' in style.dataset),
    ),
    ...Array.from(page.querySelectorAll('iframe')).flatMap(({ contentDocument }) =>
      contentDocument ? sheetsOf(contentDocument) : [],
    ),
  ];

  let styles = dataset.styles;
  let restyled = loaded;
  /** @param {string} version */
  const restyle = (version) => {
    styles = version;
    // The stylesheet may be what the error is about.
    if ('failed' in dataset) reload();
    else restyled = restyled.then(() => Promise.all(sheetsOf(document).map((sheet) => replace(sheet, version))));
  };

  const connect = () => {
    const socket = new WebSocket(src.replace(/^http/, 'ws'));
    socket.onmessage = ({ data }) => {
      const latest = JSON.parse(data);
      if (latest.version !== dataset.version) reload();
      else if (latest.styles !== styles) restyle(latest.styles);
    };
    socket.onclose = () => setTimeout(connect, 1000);
  };

  /** An error opens at its message, and the page that it stood in for comes back where it was. */
  const keepScroll = () => {
    const kept = JSON.parse(sessionStorage.getItem(SCROLL_KEY) ?? '{}');
    const last = kept.url === location.href ? kept : { url: location.href, restoration: 'auto' };
    /** @param {object} state */
    const keep = (state) => sessionStorage.setItem(SCROLL_KEY, JSON.stringify(state));
    if ('failed' in dataset) {
      history.scrollRestoration = 'manual';
      keep({ ...last, failed: true });
      void loaded.then(() => scrollTo({ left: 0, top: 0, behavior: 'instant' }));
      return;
    }
    if (last.failed) {
      const comeBack = () => {
        history.scrollRestoration = last.restoration;
        scrollTo({ left: last.left, top: last.top, behavior: 'instant' });
      };
      // Just after the load event, the browser may still restore the error page's position.
      void loaded.then(() => setTimeout(comeBack));
    }
    addEventListener('pagehide', () =>
      keep({ url: location.href, left: scrollX, top: scrollY, restoration: history.scrollRestoration }),
    );
  };

  // A frame in one of the site's own pages is reloaded with that page.
  if (window.frameElement === null) {
    connect();
    keepScroll();
  }
}
