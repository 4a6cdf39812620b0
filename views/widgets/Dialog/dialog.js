Mullion.widget('Dialog', (/** @type {HTMLDialogElement} */ dialog) => {
  // Markup can say that a dialog is open, but not that it is modal.
  if (dialog.open && !dialog.matches(':modal')) {
    dialog.open = false;
    dialog.showModal();
  }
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
