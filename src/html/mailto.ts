import { toText } from './escape-text.js';

/** The URL that writes to an address, and to nobody else. `encodeURIComponent` alone would throw on half an emoji. */
export function mailtoUrl(address: unknown): string {
  return `mailto:${encodeURIComponent(toText(address).toWellFormed()).replace('%40', '@')}`;
}
