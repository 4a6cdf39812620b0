(() => {
  'use strict';
  let hasStarted = false;

  Mullion.widget('Captcha', (root) => {
    // Looked for each time, since a morph may replace them.
    const parts = () => {
      const [picture, button, link] = [
        root.querySelector('img'),
        root.querySelector('button'),
        root.querySelector('a'),
      ];
      const question = root.querySelector('[data-mullion-part=question], .captcha-question');
      return picture && button && link && question ? { picture, button, link, question } : undefined;
    };

    /** @param {Record<string, string>} params */
    const reload = (params) => {
      const { picture, question } = parts() ?? {};
      if (!picture || !question) return;
      const url = new URL(picture.src);
      url.searchParams.delete('refresh');
      // A page keeps showing the image that it has for a URL, whatever the headers say.
      for (const [name, value] of Object.entries({ ...params, v: String(Math.random()) }))
        url.searchParams.set(name, value);
      picture.src = url.href;
      question.textContent = '';
    };

    const enhance = () => {
      // A form that comes back with its errors, without a new page, has a new code.
      if (hasStarted) reload({});
      hasStarted = true;
      parts()?.button.removeAttribute('hidden');
    };

    enhance();
    root.addEventListener('mullion:morph', enhance);
    root.addEventListener('click', async (event) => {
      const { picture, button, link, question } = parts() ?? {};
      const target = /** @type {Node} */ (event.target);
      if (button?.contains(target)) reload({ refresh: '1' });
      if (!picture || !question || !link?.contains(target)) return;
      event.preventDefault();
      // The picture's request may still be starting the session.
      await picture.decode().catch(() => undefined);
      const response = await Mullion.fetch(link.href).catch(() => undefined);
      // A site's own view may not have the text.
      const failure = root.getAttribute('data-failure-text');
      if (response?.ok) question.textContent = await response.text();
      else if (failure === null) question.textContent = response ? `${response.status} ${response.statusText}` : '';
      else question.textContent = response ? `${failure} (${response.status})` : failure;
    });
  });
})();
