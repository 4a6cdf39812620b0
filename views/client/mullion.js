window.Mullion ??= {};
