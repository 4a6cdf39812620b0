const ELEMENT_NAME =
  /^[A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff][-.\w\u00b7\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u037d\u037f-\u1fff\u3001-\ud7ff]*$/;
const SPECIAL = /[&<>]|[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

/** A document that says what the data's JSON would. A list's members, and keys that XML cannot spell, are `item`. */
export function toXml(data: unknown): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('response', JSON.parse(JSON.stringify(data)))}\n`;
}

function element(name: string, value: unknown): string {
  if (typeof value !== 'object' || value === null) {
    // XML has no way to write most control characters, even as references.
    const text = String((value as string | number | boolean | null) ?? '');
    return `<${name}>${text.replace(SPECIAL, (character) => ENTITIES[character] ?? '\ufffd')}</${name}>`;
  }
  const children = Object.entries(value).map(([key, child]) => element(ELEMENT_NAME.test(key) ? key : 'item', child));
  return children.length === 0 ? `<${name}/>` : `<${name}>${children.join('')}</${name}>`;
}
