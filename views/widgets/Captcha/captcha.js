(() => {
  'use strict';
  let hasStarted = false;

  Mullion.widget('Captcha', (root) => {
    const picture = root.querySelector('img');
    const button = root.querySelector('button');
    const link = root.querySelector('a');
    const question = root.querySelector('.captcha-question');
    if (!picture || !button || !link || !question) return;
    const address = picture.src;

    /** @param {Record<string, string>} params */
    const reload = (params) => {
      const url = new URL(address);
      // A page keeps showing the image that it has for a URL, whatever the headers say.
      for (const [name, value] of Object.entries({ ...params, v: String(Math.random()) }))
        url.searchParams.set(name, value);
      picture.src = url.href;
      question.textContent = '';
    };

    // A form that comes back with its errors, without a new page, has a new code.
    if (hasStarted) reload({});
    hasStarted = true;
    button.hidden = false;
    button.addEventListener('click', () => reload({ refresh: '1' }));
    link.addEventListener('click', async (event) => {
      event.preventDefault();
      // The picture's request may still be starting the session.
      await picture.decode().catch(() => undefined);
      const response = await Mullion.fetch(link.href);
      question.textContent = response.ok ? await response.text() : `${response.status} ${response.statusText}`;
    });
  });
})();
