/** A URL in a page or a file, as it is written there. */
export interface Link {
  url: string;
  /**
   * How sure it is that something must be there. A stylesheet often names a font that was left out, so that is
   * `wanted`, as a link with `nofollow` is. A `guess` is text that looks like a URL.
   */
  need: 'required' | 'wanted' | 'guess';
}

/** A piece of a page that holds URLs, and can be written anew with others. */
export interface LinkHolder {
  start: number;
  end: number;
  links: Link[];
  /** Whether it leads to a page that the visitor will see. */
  isNavigation: boolean;
  spell(urls: string[]): string;
}

/** The text with a new URL for each of these spans, which are in order. */
export function withUrls(text: string, spans: { start: number; end: number }[], urls: string[]): string {
  const pieces = spans.map(({ start }, index) => text.slice(spans[index - 1]?.end ?? 0, start) + urls[index]!);
  return pieces.join('') + text.slice(spans.at(-1)?.end ?? 0);
}
