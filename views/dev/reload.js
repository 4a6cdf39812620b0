{
  const { src, dataset } = /** @type {HTMLScriptElement} */ (document.currentScript);

  const reload = () => {
    // A tab in the background catches up when it is next looked at.
    if (document.hidden) document.addEventListener('visibilitychange', reload, { once: true });
    // Reloading the answer to a form would send the form again.
    else if ('posted' in dataset) location.replace(location.href.replace(/#.*/, ''));
    else location.reload();
  };

  const connect = () => {
    const socket = new WebSocket(src.replace(/^http/, 'ws'));
    socket.onmessage = ({ data }) => data === dataset.version || reload();
    socket.onclose = () => setTimeout(connect, 1000);
  };

  // A frame in one of the site's own pages is reloaded with that page.
  if (window.frameElement === null) connect();
}
