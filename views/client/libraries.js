// Keeps widgets whole under htmx 2, htmx 4 and Turbo. These drop an answer's head, or all that is outside the part that
// they pick, and they run an inline script without waiting for the files before it. An Arrival makes up for that.
(() => {
  'use strict';
  /** @type {MullionInternals | undefined} */
  const internals = Reflect.get(window.Mullion ?? {}, Symbol.for('mullion'));
  // A page that one of them loads brings this script again.
  if (internals === undefined || internals.hasLibraries) return;
  internals.hasLibraries = true;
  const { pageNonce, STYLES, assets, settling, keyOf, twinOf, copyOf, keepOrder } = internals;
  const { noteAssets, activate, addStyle, nonceIn, parse } = internals;

  /** The type of an inline script that waits for files. It is random, so that no planted tag can have it. */
  const HELD = `held/${crypto.getRandomValues(new Uint32Array(4)).join('-')}`;
  /** @type {Set<Element>} The styles that were added for the page now shown, and go when it does. */
  const borrowed = new Set();

  /**
   * Settles when a file has loaded or failed, whoever puts its tag in the page.
   * @param {Element} parsed
   */
  function whenLoaded(parsed) {
    const [key, ended] = [keyOf(parsed), new AbortController()];
    return new Promise((done) => {
      /** @param {Event} event */
      const check = ({ target }) => target instanceof Element && keyOf(target) === key && done(ended.abort());
      for (const type of ['load', 'error'])
        document.addEventListener(type, check, { capture: true, signal: ended.signal });
    });
  }

  /** @param {Element} parsed */
  const addToHead = (parsed) => activate(parsed, (copy) => document.head.append(copy)).catch(reportError);

  /**
   * Adds the styles that the page lacks. Those of a whole page replace what was added for the last one.
   * @param {Element[]} styles
   * @param {boolean} isPage
   */
  function supplyStyles(styles, isPage) {
    const keys = styles.map(keyOf);
    for (const old of borrowed) {
      if (!isPage || keys.includes(keyOf(old))) continue;
      borrowed.delete(old);
      old.remove();
    }
    for (const style of styles) {
      if (twinOf(style) !== undefined) continue;
      const copy = document.head.appendChild(copyOf(style));
      if (isPage) borrowed.add(copy);
    }
  }

  /** One answer, from before a library parses it until its content is in the page. */
  class Arrival {
    /** @type {Map<string | null, Promise<unknown>>} For the code of each held script, the files before it. */
    #held = new Map();

    /**
     * Undefined for what is not this site's HTML.
     * @param {string} text
     * @param {string} url
     * @param {(name: string) => string | null} header
     */
    static of(text, url, header) {
      const isHtml = /^text\/(?:html|vnd\.turbo-stream\.html)\b/i.test(header('Content-Type') ?? '');
      if (!isHtml || new URL(url, location.href).origin !== location.origin) return undefined;
      return new Arrival(text, new URL(url, location.href), nonceIn(header('Content-Security-Policy')));
    }

    /**
     * @param {string} text
     * @param {URL} url
     * @param {string | undefined} nonce
     */
    constructor(text, url, nonce) {
      const { content, scripts, styles } = parse(text, nonce);
      const head = /<head[\s>][^]*?<\/head>/i.exec(text)?.[0];
      noteAssets();
      this.url = url;
      this.isPage = head !== undefined;
      this.styles = styles;
      this.scripts = scripts.filter(
        (script) => !script.matches('[nomodule], [data-turbo-eval=false], svg *, noscript *'),
      );
      this.head = parse(head ?? '', nonce);
      this.token = content.querySelector('meta[name="csrf-token"]');
      /** What the library is to parse. The page's policy knows only the page's own nonce. */
      this.text = nonce && pageNonce ? text.replaceAll(`nonce="${nonce}"`, `nonce="${pageNonce}"`) : text;
    }

    /** Keeps the library from running the body's inline scripts before the new files that come ahead of them. */
    holdScripts() {
      const files = [];
      for (const script of this.scripts) {
        const code = script.textContent;
        if (script.src) {
          if (!assets.has(keyOf(script) ?? '') && !script.hasAttribute('async')) files.push(whenLoaded(script));
        } else if (files.length > 0 && code && !script.type && !this.#held.has(code) && !this.#isInHead(script)) {
          this.#held.set(code, Promise.all(files));
          this.text = this.text.split(`>${code}</script>`).join(` type="${HELD}">${code}</script>`);
        }
      }
    }

    /** @param {Element} script */
    #isInHead(script) {
      return this.head.scripts.some((other) => other.isEqualNode(script));
    }

    /** Runs the head's scripts that the page has not had. */
    runHead() {
      const had = [...document.scripts].map(({ text }) => text);
      const files = [];
      for (const script of this.head.scripts) {
        if (script.src) {
          if (!assets.has(keyOf(script) ?? '')) files.push(addToHead(script));
        } else if (!had.includes(script.text)) {
          if (files.length === 0) addToHead(script);
          else Promise.all(files).then(() => addToHead(script));
        }
      }
    }

    /**
     * Adds the styles that were dropped, and hides the new content until its stylesheets have loaded.
     * @param {Node[]} content
     * @param {boolean} replacesBody
     */
    dress(content, replacesBody) {
      supplyStyles(this.styles, this.isPage && replacesBody);
      const links = this.styles.map(twinOf).filter((twin) => twin instanceof HTMLLinkElement);
      const loading = links.filter(({ sheet, disabled }) => sheet === null && !disabled);
      if (loading.length === 0) return;
      // An animation needs no inline style, and ends by itself if a stylesheet never comes.
      const veils = content.flatMap((node) => (node instanceof Element ? node.animate({ opacity: [0, 0] }, 2000) : []));
      Promise.all(loading.map(whenLoaded)).then(() => veils.forEach((veil) => veil.cancel()));
    }

    /**
     * Runs the scripts that were dropped or held.
     * @param {Node[]} content
     */
    async finish(content) {
      if (this.token !== null) {
        const own = document.querySelector('meta[name="csrf-token"]') ?? document.head.appendChild(copyOf(this.token));
        own.setAttribute('content', this.token.getAttribute('content') ?? '');
      }
      // A grid that came from another action links to that action, and not to the page.
      for (const node of this.url.pathname === location.pathname ? [] : content) {
        const grids = node instanceof Element ? [node, ...node.querySelectorAll('[data-in-place]')] : [];
        for (const grid of grids) if (grid.matches('[data-in-place]')) grid.toggleAttribute('data-detached', true);
      }

      noteAssets();
      for (const script of this.scripts) if (script.src && !assets.has(keyOf(script) ?? '')) addToHead(script);
      for (const [code, files] of this.#held) {
        await files;
        for (const script of document.querySelectorAll(`script[type="${HELD}"]`)) {
          if (script.textContent !== code) continue;
          script.removeAttribute('type');
          script.replaceWith(copyOf(script));
        }
      }
    }

    /**
     * Runs the scripts that stand round a Turbo frame or stream, which Turbo leaves out.
     * A whole page's inline scripts are not the frame's.
     */
    async runOuterScripts() {
      const outer = this.isPage ? [] : this.scripts.filter((script) => !script.closest('turbo-frame'));
      for (const script of outer) {
        if (script.src) await (assets.get(keyOf(script) ?? '')?.catch(() => undefined) ?? addToHead(script));
        else document.head.appendChild(copyOf(script)).remove();
      }
    }
  }

  /**
   * Listens to a library's event, ahead of the site's own listeners.
   * @param {string} type
   * @param {(detail: any, event: Event) => unknown} handle
   */
  const on = (type, handle) =>
    addEventListener(type, (event) => handle(/** @type {CustomEvent} */ (event).detail, event), true);

  /** @type {WeakMap<object, Arrival | undefined>} By whatever a library's later events know the answer by. */
  const arrivals = new WeakMap();

  /**
   * htmx takes a boosted link's click before the document sees it, so such links, and forms, are offered to Mullion.
   * @param {Element} link
   * @param {Event} request
   */
  function offerBoosted(link, request) {
    const offer = new Event('mullion:boost', { bubbles: true, cancelable: true });
    if (link.matches('a, form') && !link.dispatchEvent(offer)) request.preventDefault();
  }

  // htmx 2

  on('htmx:configRequest', ({ boosted, elt }, event) => boosted && offerBoosted(elt, event));
  on('htmx:beforeSwap', (detail) => {
    // 422 is a form with its errors.
    const isHtml = /^text\/html\b/i.test(detail.xhr?.getResponseHeader('Content-Type') ?? '');
    if (isHtml && detail.xhr.status === 422 && detail.isError) detail.shouldSwap = true;
  });
  // While bubbling, since the site's own listeners may change or cancel the swap.
  addEventListener('htmx:beforeSwap', (event) => {
    const { detail } = /** @type {CustomEvent} */ (event);
    if (detail.xhr && detail.shouldSwap && !event.defaultPrevented)
      detail.serverResponse = receiveXhr(detail.xhr, detail.serverResponse);
  });
  on('htmx:historyCacheMissLoad', (detail) => {
    detail.response = receiveXhr(detail.xhr, detail.response);
    restoring = detail.xhr;
  });
  on('htmx:afterSwap', (detail) => {
    const xhr = detail.xhr ?? restoring;
    const arrival = arrivals.get(xhr);
    arrivals.delete(xhr);
    const content = [...document.querySelectorAll('.htmx-added')];
    arrival?.dress(content, xhr === restoring || detail.target === document.body);
    arrival?.finish(content);
  });
  // Its history keeps only the body, and outlasts a reload.
  on('htmx:historyItemCreated', ({ item }) => {
    // A copy of the markup has empty nonces.
    const inBody = [...document.body.querySelectorAll('style')].filter(({ nonce }) => nonce && nonce === pageNonce);
    item.mullionTrusted = inBody.map(({ outerHTML }) => outerHTML);
    item.mullionStyles = [...document.head.querySelectorAll(STYLES)].map((style) => ({
      name: style.localName,
      attributes: [...style.attributes].map(({ name, value }) => [name, value]),
      text: style.textContent,
    }));
  });
  on('htmx:historyCacheHit', ({ item }) => {
    /** @type {{ name: string, attributes: [string, string][], text: string }[] | undefined} */
    const kept = item.mullionStyles;
    const styles = kept?.map(({ name, attributes, text }) => {
      const style = Object.assign(document.createElement(name), { textContent: text });
      for (const attribute of attributes) style.setAttribute(...attribute);
      return style;
    });
    if (styles) supplyStyles(styles, true);
    for (const tag of item.mullionTrusted ?? [])
      item.content = item.content.split(tag).join(tag.replace('nonce=""', `nonce="${pageNonce}"`));
  });

  /** @type {XMLHttpRequest | undefined} The request of a step in history, which the swap's events do not name. */
  let restoring;

  /**
   * @param {XMLHttpRequest} xhr
   * @param {unknown} text
   */
  function receiveXhr(xhr, text) {
    if (typeof text !== 'string') return text;
    return (
      receive(
        xhr,
        Arrival.of(text, xhr.responseURL, (name) => xhr.getResponseHeader(name)),
      ) ?? text
    );
  }

  /**
   * Returns the text for htmx to parse.
   * @param {object} request
   * @param {Arrival | undefined} arrival
   */
  function receive(request, arrival) {
    if (arrival === undefined) return undefined;
    arrivals.set(request, arrival);
    if (Reflect.get(window, 'htmx')?.config.allowScriptTags === false) arrival.scripts = arrival.head.scripts = [];
    arrival.holdScripts();
    arrival.runHead();
    return arrival.text;
  }

  // htmx 4

  on('htmx:config:request', ({ ctx }, event) => {
    if (ctx?.request.headers['HX-Boosted']) offerBoosted(ctx.sourceElement, event);
  });
  addEventListener('htmx:after:request', (event) => {
    const { ctx } = /** @type {CustomEvent} */ (event).detail;
    if (event.defaultPrevented || ctx.hx.redirect || ctx.swap === 'none') return;
    const { url, headers } = ctx.response.raw;
    ctx.text =
      receive(
        ctx,
        Arrival.of(ctx.text, url, (name) => headers.get(name)),
      ) ?? ctx.text;
  });
  on('htmx:before:swap', ({ ctx, tasks }) => {
    for (const { fragment } of tasks) fragment?.querySelectorAll('script').forEach(keepOrder);
    if (tasks.length > 0) arrivals.set(tasks[0], arrivals.get(ctx));
  });
  on('htmx:before:settle', ({ task, newContent, settleTasks }) => {
    if (settleTasks.length > 0) settling.add(newContent);
    // Once the answer's other parts are in the page too.
    queueMicrotask(() => arrivals.get(task)?.dress(newContent, task.target === document.body));
  });
  on('htmx:after:settle', ({ task, newContent }) => {
    if (settling.delete(newContent)) Mullion.start();
    queueMicrotask(() => arrivals.get(task)?.finish(newContent));
  });

  // Turbo

  /** @type {WeakMap<object, boolean>} Whether each element's latest request was for a frame. */
  const asksForFrame = new WeakMap();
  /** @type {Arrival | undefined} The page that Turbo Drive is about to show. */
  let visiting;

  on('turbo:before-fetch-request', ({ fetchOptions }, { target }) => {
    asksForFrame.set(target ?? window, 'Turbo-Frame' in fetchOptions.headers);
  });
  on('turbo:before-fetch-response', ({ fetchResponse }, { target }) => {
    const { response } = fetchResponse;
    /** @type {Promise<string | undefined> | undefined} */
    let text;
    // Turbo waits for this property, and reads it only of an answer that it will use, unlike one that it prefetches.
    const read = () => Reflect.get(Object.getPrototypeOf(fetchResponse), 'responseHTML', fetchResponse);
    const prepare = async () => {
      const sent = await read();
      const arrival = sent && Arrival.of(sent, response.url, (name) => response.headers.get(name));
      if (!arrival || (target instanceof Element && target.matches('a[data-turbo-preload]'))) return sent;
      arrivals.set(fetchResponse, arrival);
      const isStream = fetchResponse.contentType.includes('turbo-stream');
      await receiveTurbo(arrival, isStream ? 'stream' : asksForFrame.get(target ?? window) ? 'frame' : 'page');
      return arrival.text;
    };
    Object.defineProperty(fetchResponse, 'responseHTML', { get: () => (text ??= prepare()), configurable: true });
  });

  /**
   * @param {Arrival} arrival
   * @param {'page' | 'frame' | 'stream'} kind
   */
  async function receiveTurbo(arrival, kind) {
    if (kind === 'page') {
      // Turbo merges the head itself, but takes the nonce from its styles.
      for (const style of arrival.head.styles)
        if (pageNonce && style.localName === 'style' && !twinOf(style)) addToHead(style);
      (visiting = arrival).holdScripts();
      return;
    }
    const dropped = arrival.styles.filter((style) => !style.closest('turbo-frame'));
    await Promise.all(dropped.map((style) => addStyle(style)?.catch(reportError)));
    if (kind === 'frame') return arrival.holdScripts();
    // No event says that a stream has been applied, which happens in the next frame.
    requestAnimationFrame(() => setTimeout(() => arrival.runOuterScripts()));
  }

  on('turbo:before-render', ({ newBody, renderMethod }) => {
    // A morph may give a new file's address to a script that has run already, so `finish` adds those.
    for (const script of renderMethod === 'morph' && visiting ? newBody.querySelectorAll('script[src]') : [])
      if (!assets.has(keyOf(script) ?? '')) script.remove();
  });
  on('turbo:render', () => {
    if (document.documentElement.hasAttribute('data-turbo-preview')) return;
    visiting?.finish([]);
    visiting = undefined;
  });
  on('turbo:frame-render', ({ fetchResponse }, { target }) => {
    const arrival = arrivals.get(fetchResponse);
    arrival?.runOuterScripts();
    arrival?.finish([/** @type {Element} */ (target)]);
  });
})();
