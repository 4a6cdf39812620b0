Mullion.widget('Dialog', (/** @type {HTMLDialogElement} */ dialog) => {
  /** Whether the dialog's state is the server's to say, which it is unless the visitor opened it and is still at it. */
  let followsServer = dialog.open;

  function enhance() {
    // Markup can say that a dialog is open, but not that it is modal.
    if (dialog.open && !dialog.matches(':modal')) {
      dialog.open = false;
      dialog.showModal();
      followsServer = true;
    } else if (!dialog.open && dialog.matches(':modal')) {
      // A morph has removed the attribute, which hides the dialog but leaves the page behind it inert.
      dialog.open = true;
      if (followsServer) dialog.close();
    }
  }

  new MutationObserver(() => Mullion.setState(dialog, 'open', dialog.open)).observe(dialog, {
    attributeFilter: ['open'],
  });
  enhance();
  dialog.addEventListener('mullion:morph', enhance);
  dialog.addEventListener('submit', () => (followsServer = true));
  dialog.addEventListener('close', () => (followsServer = false));
});

// For browsers whose buttons do not know the `command` attribute.
if (!('command' in HTMLButtonElement.prototype)) {
  document.addEventListener('click', ({ target, defaultPrevented }) => {
    const button = target instanceof Element && !defaultPrevented ? target.closest('button[commandfor]') : null;
    const dialog = button && document.getElementById(button.getAttribute('commandfor') ?? '');
    if (!(dialog instanceof HTMLDialogElement)) return;
    const command = button?.getAttribute('command');
    if (command === 'show-modal' && !dialog.open) dialog.showModal();
    else if (command === 'close') dialog.close();
  });
}
