const SPECIAL = /[&<>"']/;

/** Entities for `& < > " '`. */
export function escapeText(text: string): string {
  // Most strings have nothing to escape, and testing is far cheaper than replacing.
  return SPECIAL.test(text) ? replaceSpecial(text) : text;
}

function replaceSpecial(text: string): string {
  let escaped = '';
  let from = 0;
  for (let index = 0; index < text.length; index++) {
    const entity = entityFor(text.charCodeAt(index));
    if (entity === undefined) continue;
    escaped += text.slice(from, index) + entity;
    from = index + 1;
  }
  return escaped + text.slice(from);
}

export function entityFor(code: number): string | undefined {
  switch (code) {
    case 34:
      return '&quot;';
    case 38:
      return '&amp;';
    case 39:
      return '&#39;';
    case 60:
      return '&lt;';
    case 62:
      return '&gt;';
    default:
      return undefined;
  }
}

/** A value as text: nothing for `null` and `undefined`, and no crash for an object that a query string built. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value == null) return '';
  if (Array.isArray(value)) return value.map(toText).join(',');
  if (typeof value === 'object' && typeof value.toString !== 'function') return '[object Object]';
  // The text of a function that a template wrote is compiled code.
  if (typeof value === 'function' && /\$\$[dfr]\./.test(String(value))) return '[Function]';
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- as a template literal would
  return String(value);
}
