/** What mullion.js hands to libraries.js. It is not for sites, and may change in any release. */
interface MullionInternals {
  pageNonce: string;
  STYLES: string;
  assets: Map<string, Promise<unknown>>;
  settling: Set<Node[]>;
  keyOf(element: Element): string | undefined;
  twinOf(style: Element): Element | undefined;
  copyOf(parsed: Element): Element;
  keepOrder(script: Element): void;
  noteAssets(): void;
  activate(parsed: Element, place: (copy: Element) => void): Promise<unknown>;
  addStyle(style: Element): Promise<unknown> | undefined;
  nonceIn(policy: string | null): string | undefined;
  parse(
    text: string,
    nonce: string | undefined,
  ): { content: DocumentFragment; scripts: HTMLScriptElement[]; styles: Element[] };
}
