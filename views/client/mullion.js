// Mullion's client script. Its API is described in mullion.d.ts.
(() => {
  'use strict';
  // A fragment that another library loads brings this script again.
  if (typeof window.Mullion?.widget === 'function') return;

  const pageNonce = document.currentScript?.nonce ?? '';

  // Requests

  /** @param {string | URL} url */
  const resolve = (url) => new URL(url, document.baseURI);
  /** @param {URL} url */
  const isWeb = (url) => url.protocol === 'http:' || url.protocol === 'https:';

  /** @param {URL} url */
  function tokenFor(url) {
    if (url.origin !== location.origin) return undefined;
    return document.querySelector('meta[name="csrf-token"]')?.getAttribute('content');
  }

  /** @type {MullionClient['fetch']} */
  async function request(address, options = {}) {
    const url = resolve(address);
    if (url.origin !== location.origin) return fetch(url, options);
    const headers = new Headers(options.headers);
    headers.set('X-Requested-With', 'XMLHttpRequest');
    const token = tokenFor(url);
    if (token && !/^(?:get|head)$/i.test(options.method ?? 'get')) headers.set('X-CSRF-Token', token);
    // The mode keeps a redirect from taking the token to another site.
    const response = await fetch(url, { ...options, headers, mode: 'same-origin' });
    const redirect = response.headers.get('X-Redirect');
    if (redirect !== null) visit(new URL(redirect, response.url));
    return response;
  }

  /** @param {URL} url */
  function visit(url) {
    if (!isWeb(url)) return;
    const onlyScrolls = url.hash !== '' && url.href.split('#')[0] === location.href.split('#')[0];
    location.assign(url);
    if (onlyScrolls) location.reload();
  }

  // data-confirm and data-method

  /**
   * @param {Event} event
   * @param {string} selector
   */
  const closest = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);

  /**
   * @param {Event} event
   * @param {string} selector
   */
  function ask(event, selector) {
    const question = closest(event, selector)?.getAttribute('data-confirm');
    if (!question || confirm(question)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  /** @param {Event} event */
  function sendLink(event) {
    const link = closest(event, 'a[href][data-method]');
    if (!(link instanceof HTMLAnchorElement) || event.defaultPrevented) return;
    const method = (link.dataset.method || 'get').toUpperCase();
    const url = resolve(link.href);
    if (method === 'GET' || !isWeb(url)) return;
    event.preventDefault();
    const form = Object.assign(document.createElement('form'), { method: 'post', action: url.href, hidden: true });
    if (link.target) form.target = link.target;
    for (const [name, value] of Object.entries({ _method: method !== 'POST' && method, _csrf: tokenFor(url) })) {
      if (value) form.append(Object.assign(document.createElement('input'), { type: 'hidden', name, value }));
    }
    document.body.append(form);
    form.submit();
    form.remove();
  }

  // Asked while capturing, so that a "no" reaches no other handler.
  addEventListener('click', (event) => ask(event, '[data-confirm]:not(form)'), true);
  addEventListener('submit', (event) => ask(event, 'form[data-confirm]'), true);
  document.addEventListener('click', sendLink);
  document.addEventListener('mullion:boost', sendLink);

  // Widgets

  /** @type {Map<string, { setUp: (element: HTMLElement) => void, started: WeakSet<Element> }>} */
  const widgets = new Map();

  /** No server sends this attribute, so any library that morphs an element into new markup removes it. */
  const STARTED = 'data-mullion-started';
  /** @type {Set<Node[]>} New content whose attributes htmx 4 is about to reset. */
  const settling = new Set();

  /** @type {MullionClient['start']} */
  function start(root = document) {
    const found = [...root.querySelectorAll('[data-mullion]')];
    for (const element of root instanceof Element ? [root, ...found] : found) {
      if ([...settling].flat().some((node) => node.contains(element))) continue;
      for (const name of element.getAttribute('data-mullion')?.split(/\s+/) ?? []) {
        const widget = widgets.get(name);
        if (widget === undefined || widget.started.has(element)) continue;
        widget.started.add(element);
        element.toggleAttribute(STARTED, true);
        try {
          widget.setUp(/** @type {HTMLElement} */ (element));
        } catch (error) {
          reportError(error);
        }
      }
    }
  }

  /** @param {Element} element */
  function noteMorph(element) {
    if (element.hasAttribute(STARTED) || !element.hasAttribute('data-mullion')) return;
    element.toggleAttribute(STARTED, true);
    element.dispatchEvent(new Event('mullion:morph'));
  }

  /** @type {MullionClient['widget']} */
  function widget(name, setUp) {
    if (widgets.has(name)) return;
    widgets.set(name, { setUp: /** @type {(element: HTMLElement) => void} */ (setUp), started: new WeakSet() });
    if (document.readyState !== 'loading') start();
  }

  function watch() {
    start();
    new MutationObserver((changes) => {
      for (const { target, attributeName, addedNodes } of changes) {
        if (attributeName === STARTED) noteMorph(/** @type {Element} */ (target));
        for (const node of attributeName === 'data-mullion' ? [target] : addedNodes) {
          if (node instanceof Element && node.isConnected) start(node);
        }
      }
    }).observe(document, { childList: true, subtree: true, attributeFilter: ['data-mullion', STARTED] });
  }

  // States

  /** A visitor's markup may hold any data attribute, so a table of states can set nothing that loads or runs. */
  const STATE_ATTRIBUTE = /^(?:aria-|data-|(?:title|hidden|disabled|readonly|inert|tabindex|role|placeholder)$)/;

  /** @type {MullionClient['setState']} */
  function setState(element, state, isOn) {
    const sides = JSON.parse(element.getAttribute('data-mullion-states') ?? '{}')[state];
    if (!Array.isArray(sides)) return false;
    const [from, to] = isOn ? sides : [sides[1], sides[0]];
    for (const name of Object.keys({ ...from, ...to })) {
      if (name === 'class') {
        element.classList.remove(...(from.class?.split(' ') ?? []));
        element.classList.add(...(to.class?.split(' ') ?? []));
      } else if (name === 'style') /** @type {HTMLElement} */ (element).style.cssText = to.style ?? '';
      else if (!STATE_ATTRIBUTE.test(name)) continue;
      else if (name in to) element.setAttribute(name, to[name]);
      else element.removeAttribute(name);
    }
    return true;
  }

  // Fragments

  const STYLES = ':is(link[rel~="stylesheet"], style):not(svg *, noscript *)';
  const RUNNABLE = /^(?:|module|(?:text|application)\/(?:java|ecma)script)$/i;
  /** @type {Map<string, Promise<unknown>>} Each asset that the page has, or is getting. */
  const assets = new Map();
  /** @type {WeakMap<Element, object>} The last load that was asked for, of each target. */
  const latest = new WeakMap();
  /** @type {WeakSet<Element>} Scripts that are in the page, but have not had their turn. */
  const waiting = new WeakSet();

  /**
   * What makes two assets the same. An inline script has none, since it belongs to the content that it came with.
   * @param {Element} element
   */
  function keyOf(element) {
    if (element.localName === 'style') return `style ${element.getAttribute('media')} ${element.textContent}`;
    const url = element.getAttribute(element.localName === 'link' ? 'href' : 'src');
    return url ? resolve(url).href : undefined;
  }

  function noteAssets() {
    // A script stays run when its tag is gone, but a style goes with its tag. Those that a Turbo stream leaves
    // after the body have not run.
    for (const element of document.querySelectorAll(':is(head, body) script[src]')) {
      const key = keyOf(element);
      if (key && !assets.has(key) && !waiting.has(element)) assets.set(key, Promise.resolve());
    }
  }

  /** @param {Element} parsed */
  function copyOf(parsed) {
    const copy = document.createElement(parsed.localName);
    for (const attribute of parsed.attributes) copy.setAttributeNode(/** @type {Attr} */ (attribute.cloneNode()));
    if (copy.hasAttribute('nonce')) copy.setAttribute('nonce', pageNonce);
    copy.nonce = pageNonce;
    copy.textContent = parsed.textContent;
    keepOrder(copy);
    return copy;
  }

  /**
   * A script that another script made would otherwise run as soon as it has loaded.
   * @param {Element} script
   */
  function keepOrder(script) {
    if (script instanceof HTMLScriptElement && !script.hasAttribute('async')) script.async = false;
  }

  /**
   * Puts a live copy of a parsed tag in the page. Settles when its file, if it has one, has loaded.
   * @param {Element} parsed
   * @param {(copy: Element) => void} place
   */
  function activate(parsed, place) {
    const copy = copyOf(parsed);
    const key = keyOf(parsed);
    const loaded = new Promise((done, fail) => {
      if (!copy.matches('[src]:not([nomodule]), [href]:not([disabled])')) return done(undefined);
      copy.addEventListener('load', done);
      copy.addEventListener('error', () => {
        // Forgotten, so that the next load tries again.
        assets.delete(key ?? '');
        copy.remove();
        fail(new Error(`Mullion could not load ${key}.`));
      });
    });
    if (key) assets.set(key, loaded);
    place(copy);
    return loaded;
  }

  /** @param {Element} style */
  function twinOf(style) {
    const key = keyOf(style);
    return [...document.querySelectorAll(STYLES)].find((other) => keyOf(other) === key);
  }

  /** @param {Element} style */
  function addStyle(style) {
    const key = keyOf(style) ?? '';
    style.remove();
    const twin = twinOf(style);
    if (twin === undefined) return activate(style, (copy) => document.head.append(copy));
    // One in the body may be in the very content that is about to be replaced.
    if (!document.head.contains(twin)) document.head.append(twin);
    return assets.get(key);
  }

  /** @param {Element} script */
  function run(script) {
    const known = assets.get(keyOf(script) ?? '');
    if (known === undefined && script.isConnected) return activate(script, (copy) => script.replaceWith(copy));
    script.remove();
    return known;
  }

  /**
   * A planted tag that is left open takes the next tag's nonce for its own. Browsers refuse it by the same sign.
   * @param {Element} element
   */
  const swallowsTag = ({ attributes }) =>
    [...attributes].some(({ name, value }) => /<(?:script|style|link)/i.test(`${name} ${value}`));

  /**
   * Keeps one element of a page, and the files that it may need. The page's other inline scripts have run already.
   * @param {DocumentFragment} content
   * @param {string} select
   */
  function narrow(content, select) {
    const part = content.querySelector(select);
    if (!part) throw new Error(`Mullion.load found no ${select} in the answer.`);
    const assets = [...content.querySelectorAll(`${STYLES}, script[src]`)];
    content.replaceChildren(part, ...assets.filter((asset) => !part.contains(asset)));
  }

  /** @param {string | null} policy */
  const nonceIn = (policy) => /'nonce-([^']+)'/.exec(policy ?? '')?.[1];

  /**
   * Parses a response. Under a policy, a script or style without the response's nonce was not written by the site.
   * @param {string} text
   * @param {string | undefined} nonce
   * @param {string} [select]
   */
  function parse(text, nonce, select) {
    const template = document.createElement('template');
    template.innerHTML = text;
    if (select !== undefined) narrow(template.content, select);
    const scripts = [...template.content.querySelectorAll('script')].filter(({ type }) => RUNNABLE.test(type.trim()));
    const styles = [...template.content.querySelectorAll(STYLES)];
    /** @param {Element} element */
    const isTrusted = (element) =>
      (!pageNonce && !nonce) || (element.getAttribute('nonce') === nonce && !swallowsTag(element));
    // A linked stylesheet without the nonce stays where it is, for the page's own policy to judge.
    for (const element of [...scripts, ...styles])
      if (!isTrusted(element) && element.localName !== 'link') element.remove();
    return { content: template.content, scripts: scripts.filter(isTrusted), styles: styles.filter(isTrusted) };
  }

  /** @type {MullionInternals['insert']} */
  async function insert(place, scripts) {
    noteAssets();
    for (const script of scripts) waiting.add(script);
    place();
    for (const script of scripts) await run(script);
  }

  /** @type {MullionClient['load']} */
  async function load(where, url, { swap = 'inner', select, ...options } = {}) {
    const target = typeof where === 'string' ? document.querySelector(where) : where;
    if (!target) throw new Error(`Mullion.load found no element ${where}.`);
    const methods = { inner: target.replaceChildren, outer: target.replaceWith, append: target.append };
    const put = typeof swap === 'function' ? swap : methods[swap];
    if (!put) throw new Error(`Mullion.load has no swap "${swap}". Choose from: inner, outer, append.`);
    if (resolve(url).origin !== location.origin)
      throw new Error(`Mullion.load takes only this site's URLs, not ${url}.`);

    const turn = {};
    latest.set(target, turn);
    target.setAttribute('aria-busy', 'true');
    setState(target, 'busy', true);
    try {
      const response = await request(url, options);
      const { status, headers } = response;
      if (headers.has('X-Redirect') || status === 204) return response;
      // 422 is a form with its errors. Anything but HTML was never escaped, so it must not be read as markup.
      const type = headers.get('Content-Type') ?? '';
      if ((!response.ok && status !== 422) || !/^text\/html\b/i.test(type)) {
        throw Object.assign(new Error(`Mullion.load got ${status} (${type}) from ${url}.`), { response });
      }
      const nonce = nonceIn(headers.get('Content-Security-Policy'));
      const { content, scripts, styles } = parse(await response.text(), nonce, select);
      await Promise.all(styles.map((style) => addStyle(style)?.catch(reportError)));
      if (swap !== 'append' && latest.get(target) !== turn) return response;

      await insert(() => {
        const focused = document.activeElement;
        put.call(target, content);
        if (focused?.id && !focused.isConnected) document.getElementById(focused.id)?.focus();
      }, scripts);
      return response;
    } finally {
      if (latest.get(target) === turn) {
        target.removeAttribute('aria-busy');
        setState(target, 'busy', false);
      }
    }
  }

  /** @type {MullionInternals} */
  const internals = {
    pageNonce,
    STYLES,
    assets,
    settling,
    keyOf,
    twinOf,
    copyOf,
    keepOrder,
    noteAssets,
    activate,
    addStyle,
    nonceIn,
    parse,
    insert,
  };
  window.Mullion = Object.assign(
    { fetch: request, load, widget, start, setState },
    { [Symbol.for('mullion')]: internals },
  );

  // The button is hidden in the markup, since it does nothing without this script.
  widget('Dismiss', (button) => {
    const show = () => void (button.matches('[data-mullion~=Dismiss]') && (button.hidden = false));
    show();
    button.addEventListener('mullion:morph', show);
    button.addEventListener('click', () => {
      if (button.matches('[data-mullion~=Dismiss]'))
        document.getElementById(button.getAttribute('aria-controls') ?? '')?.remove();
    });
  });

  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', watch);
  else watch();
})();
