// Sends an ActiveForm that has `inPlace`, and swaps it for the one in the answer.
(() => {
  'use strict';
  /** @type {MullionInternals} */
  const { STYLES, keyOf, nonceIn, parse, addStyle, insert } = Reflect.get(Mullion, Symbol.for('mullion'));
  const NAME = 'data-form-in-place';
  const FORMS = `form[${NAME}]`;
  const CONTROLS = 'input:not([type=hidden]), select, textarea, button';
  const INVALID = '[aria-invalid=true]';
  const SUMMARY = '[data-error-summary]:not([hidden])';
  const FAILURE = 'data-form-failure';
  /** How long a form stays locked after a redirect. One that leads to a download leaves the page where it is. */
  const LEAVING_MS = 10_000;

  /** @typedef {ReturnType<MullionInternals['parse']>} Parsed */

  /** @type {WeakSet<Element>} */
  const busy = new WeakSet();

  // An input named `action` or `id` hides that property of its form, so only attributes are read here.

  /**
   * The request that the browser would make. Undefined if its answer is not for this page.
   * @param {HTMLFormElement} form
   * @param {HTMLElement | null} button
   */
  function requestOf(form, button) {
    /** @param {string} name */
    const setting = (name) => button?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? '';
    const url = new URL(setting('action') || location.href, document.baseURI);
    const method = setting('method').toUpperCase();
    if (url.origin !== location.origin || method === 'DIALOG' || !/^(?:_self)?$/i.test(setting('target')))
      return undefined;
    const data = new FormData(form, button);
    if (method === 'POST' && /^multipart\//i.test(setting('enctype'))) return { url, method, body: data };
    const body = new URLSearchParams();
    for (const [name, value] of data)
      body.append(name, typeof value === 'string' ? value.replace(/\r\n?|\n/g, '\r\n') : value.name);
    if (method === 'POST') return { url, method, body };
    url.search = body.toString();
    return { url, method: 'GET', body: undefined };
  }

  /**
   * @param {HTMLFormElement} form
   * @param {HTMLElement | null} button
   * @param {Event} event
   */
  async function send(form, button, event) {
    const request = requestOf(form, button);
    if (request === undefined) return;
    event.preventDefault();
    if (busy.has(form)) return;
    setBusy(form, true);
    const { url, ...options } = request;
    try {
      // Not stored, or a step back could show the answer to an AJAX request as the page.
      const response = await Mullion.fetch(url, { ...options, cache: 'no-store' });
      if (response.headers.has('X-Redirect')) await whenStillHere();
      else if (form.isConnected && (await show(form, response, options.method)) && options.method === 'GET')
        followAddress(form, url);
    } catch (error) {
      console.warn(error);
      showFailure(form, '');
    } finally {
      setBusy(form, false);
    }
  }

  /**
   * @param {Element} form
   * @param {boolean} isBusy
   */
  function setBusy(form, isBusy) {
    busy[isBusy ? 'add' : 'delete'](form);
    form.ariaBusy = isBusy ? 'true' : null;
    Mullion.setState(form, 'busy', isBusy);
  }

  /** Settles when the visitor has come back to the page, or has not left it. */
  function whenStillHere() {
    return new Promise((done) => {
      addEventListener('pageshow', done, { once: true });
      setTimeout(done, LEAVING_MS);
    });
  }

  /**
   * Returns whether the page now shows the answer.
   * @param {HTMLFormElement} form
   * @param {Response} response
   * @param {string} method
   */
  async function show(form, response, method) {
    const { ok, status, headers } = response;
    if (status === 204 || status === 205) return false;
    const type = headers.get('Content-Type') ?? '';
    const disposition = headers.get('Content-Disposition') ?? '';
    const isFile = /^attachment/i.test(disposition) || !/^(?:text\/(?:html|plain)|application\/json)\b/i.test(type);
    if (ok && isFile) return download(await response.blob(), disposition);
    const text = await response.text();
    // Anything but HTML was never escaped, so it must not be read as markup.
    if (!/^text\/html\b/i.test(type)) {
      if (!ok) return showFailure(form, String(status));
      form.replaceWith(text);
      return true;
    }

    const answer = parse(text, nonceIn(headers.get('Content-Security-Policy')));
    const twin = response.redirected ? undefined : twinIn(answer.content, form);
    // An error page may have the form too, in its layout, but without what was typed.
    if (!ok && !(twin && (status === 422 || showsErrors(twin)))) {
      const reason = status < 500 ? answer.content.querySelector('main > .message')?.textContent : undefined;
      return showFailure(form, reason ? `${status}: ${reason}` : String(status));
    }
    const token = answer.content.querySelector('meta[name="csrf-token"]')?.getAttribute('content');
    if (token) document.querySelector('meta[name="csrf-token"]')?.setAttribute('content', token);
    await Promise.all(answer.styles.map((style) => addStyle(style)?.catch(reportError)));

    if (twin !== undefined) await swapForm(form, twin, answer);
    else if (/<(?:!doctype|html|body)[\s>]/i.test(text)) {
      // If the host server has redirected, fetch has followed. A second request would miss the flash message.
      if (response.redirected || method === 'GET') pushAddress(response.url);
      await swapPage(answer, text);
    } else await insert(() => form.replaceWith(answer.content), answer.scripts).catch(reportError);
    return true;
  }

  /** @param {Element} form */
  const showsErrors = (form) => form.querySelector(`${INVALID}, ${SUMMARY}`) !== null;

  /** @param {Element} form */
  function namesIn(form) {
    const controls = [...form.querySelectorAll(':is(input, select, textarea)[name]:not([type=hidden])')];
    return controls.map((control) => control.getAttribute('name'));
  }

  /**
   * The form in an answer that stands for this one. An automatic id is not enough to go by: it changes when the answer has
   * one more widget before the form, and another page gives it to another form.
   * @param {DocumentFragment} content
   * @param {HTMLFormElement} form
   */
  function twinIn(content, form) {
    const name = form.getAttribute(NAME) ?? '';
    const offered = [...content.querySelectorAll(FORMS)];
    const namesake = offered.find((other) => other.getAttribute(NAME) === name);
    if (namesake && !/(?:^|-)w\d+(?:-|$)/.test(name)) return namesake;

    const names = new Set(namesIn(form));
    /** @param {Element} other */
    const isAlike = (other) => namesIn(other).some((each) => names.has(each));
    const [alike, peers] = [offered.filter(isAlike), [...document.querySelectorAll(FORMS)].filter(isAlike)];
    if (alike.length > 0 && alike.length === peers.length) return alike[peers.indexOf(form)];
    const failed = alike.filter(showsErrors);
    if (failed.length > 0) return failed.find((other) => other === namesake) ?? failed[0];
    if (namesake === undefined || alike.includes(namesake)) return alike.length > peers.length ? namesake : undefined;
    // The next step of a form has other inputs. So has another form of this page, which has moved up.
    const known = new Set([...document.querySelectorAll(FORMS)].flatMap(namesIn));
    const isNew = !namesIn(namesake).some((each) => known.has(each));
    return isNew && namesake.getAttribute('action') === form.getAttribute('action') ? namesake : undefined;
  }

  /**
   * The element itself stays, with the listeners that the page has given it.
   * @param {HTMLFormElement} form
   * @param {Element} twin
   * @param {Parsed} answer
   */
  function swapForm(form, twin, { scripts }) {
    const ids = [...twin.querySelectorAll('[id]')].map((element) => element.getAttribute('id'));
    const inner = new Set(ids);
    // `registerJs` prints a widget's script at the end of the page. The page's other inline scripts have run already.
    /** @param {HTMLScriptElement} script */
    const isNeeded = (script) =>
      script.src || [...script.text.matchAll(/["'`#]([\p{L}\p{N}_-]+)/gu)].some(([, word]) => inner.has(word ?? ''));
    const needed = scripts.filter((script) => twin.contains(script) || isNeeded(script));
    const outer = needed.filter((script) => !twin.contains(script));

    const place = () => {
      const focused = document.activeElement;
      const position = focused ? [...form.querySelectorAll(CONTROLS)].indexOf(focused) : -1;
      const hadFocus = focused === document.body || form.contains(focused);
      keepFiles(form, twin);
      for (const name of new Set([...form.getAttributeNames(), ...twin.getAttributeNames()])) {
        const value = twin.getAttribute(name);
        // A button outside the form may name its id.
        if (['id', NAME, 'data-detached', 'aria-busy'].includes(name) || value === form.getAttribute(name)) continue;
        if (value === null) form.removeAttribute(name);
        else form.setAttribute(name, value);
      }
      form.replaceChildren(...twin.childNodes, ...outer);
      // Tabs and the like decide what can have the focus.
      Mullion.start(form);
      const errors = [...form.querySelectorAll(INVALID), form.querySelector(SUMMARY)];
      const earlier = [document.getElementById(focused?.id ?? ''), form.querySelectorAll(CONTROLS)[position], form];
      focusFirst(hadFocus ? [...errors, ...earlier] : errors);
    };
    return insert(place, needed).catch(reportError);
  }

  /**
   * A server cannot put a file back in its input.
   * @param {Element} form
   * @param {Element} twin
   */
  function keepFiles(form, twin) {
    if (!showsErrors(twin)) return;
    /** @param {Element} root */
    const inputsIn = (root) => [...root.querySelectorAll('input')].filter(({ type }) => type === 'file');
    const chosen = new Map(inputsIn(form).map(({ name, files }) => [name, files]));
    for (const input of inputsIn(twin)) {
      if (!input.matches(INVALID)) input.files = chosen.get(input.name) ?? null;
      chosen.delete(input.name);
    }
  }

  /** @param {(Element | null | undefined)[]} elements */
  function focusFirst(elements) {
    for (const element of elements) {
      if (!(element instanceof HTMLElement)) continue;
      if (element.tabIndex < 0) element.tabIndex = -1;
      element.focus();
      if (document.activeElement === element) return;
    }
  }

  /**
   * Shows a page that does not have the form, as the browser would have.
   * @param {Parsed} answer
   * @param {string} text
   */
  function swapPage({ content, scripts, styles }, text) {
    const inHead = [...document.head.querySelectorAll('script')].map((script) => script.text);
    const fresh = scripts.filter((script) => script.src || !inHead.includes(script.text));
    for (const script of scripts) if (!fresh.includes(script)) script.remove();
    const title = content.querySelector('title:not(svg *)')?.textContent;
    for (const element of [...content.children])
      if (element.matches(`title, meta, base, link:not(${STYLES})`)) element.remove();
    // A template drops the body's own tag.
    const body = parse(/<body\s[^>]*>/i.exec(text)?.[0].replace(/^<body/i, '<div') ?? '<div>', undefined).content;
    const keys = styles.map(keyOf);

    const place = () => {
      for (const style of document.head.querySelectorAll(STYLES)) if (!keys.includes(keyOf(style))) style.remove();
      if (title != null) document.title = title;
      document.body.className = body.firstElementChild?.className ?? '';
      document.body.replaceChildren(content);
      focusFirst(['[autofocus]', 'h1', 'main'].map((selector) => document.body.querySelector(selector)));
      scrollTo(0, 0);
    };
    return insert(place, fresh).catch(reportError);
  }

  /**
   * @param {Blob} blob
   * @param {string} disposition
   */
  function download(blob, disposition) {
    const encoded = /filename\*=utf-8''([^;]+)/i.exec(disposition)?.[1];
    const name = encoded ? decodeURIComponent(encoded) : (/filename="?([^";]+)/i.exec(disposition)?.[1] ?? '');
    const href = URL.createObjectURL(blob);
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), LEAVING_MS);
    return false;
  }

  /**
   * @param {HTMLFormElement} form
   * @param {string} detail
   */
  function showFailure(form, detail) {
    const pattern = form.querySelector(`template[${FAILURE}-pattern]`);
    const styled = pattern instanceof HTMLTemplateElement ? pattern.content.firstElementChild : null;
    // A site's own view of the form may not have the pattern.
    const plain = Object.assign(document.createElement('div'), { className: 'form-failure', role: 'alert' });
    const element = styled ? document.importNode(styled, true) : plain;
    element.toggleAttribute(FAILURE, true);
    element.textContent = `${form.getAttribute('data-failure-text')}${detail && ` (${detail})`}`;
    form.prepend(element);
    focusFirst([element]);
    return false;
  }

  // History

  const withoutHash = () => location.href.replace(/#.*/, '');
  /** @type {string | undefined} The address that a form has given the page. */
  let shown;

  /**
   * A GET form's values belong in the address, if they are for this page.
   * @param {Element} form
   * @param {URL} url
   */
  function followAddress(form, url) {
    if (!form.hasAttribute('data-detached') && url.pathname === location.pathname) pushAddress(url.href);
  }

  /** @param {string} url */
  function pushAddress(url) {
    if (url === location.href) return;
    history.replaceState({ ...history.state, mullionForm: true }, '');
    history.pushState({ mullionForm: true }, '', url);
    shown = withoutHash();
  }

  /** @param {PopStateEvent} event */
  function onHistory({ state }) {
    if (state?.mullionForm && withoutHash() !== shown) location.reload();
  }

  // Listening

  /** @type {HTMLElement | null} */
  let submitter = null;
  let listening = false;

  /** @param {Event} event A submit, or htmx's offer of one on a boosted form. */
  function onSubmit(event) {
    const form = event.target;
    if (form instanceof HTMLFormElement && form.matches(FORMS) && !event.defaultPrevented) send(form, submitter, event);
  }

  /** @param {SubmitEvent} event */
  function beforeSubmit(event) {
    submitter = event.submitter;
    if (event.target instanceof Element) event.target.querySelector(`[${FAILURE}]`)?.remove();
    // Added anew, so that it comes after every listener that may cancel the submit, and before Turbo's.
    document.removeEventListener('submit', onSubmit);
    document.addEventListener('submit', onSubmit);
  }

  Mullion.widget('FormInPlace', () => {
    if (listening) return;
    listening = true;
    shown = withoutHash();
    addEventListener('submit', beforeSubmit, true);
    addEventListener('mullion:boost', onSubmit);
    addEventListener('popstate', onHistory);
  });
})();
