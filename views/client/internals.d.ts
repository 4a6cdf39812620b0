/** What mullion.js hands to the scripts beside it. It is not for sites, and may change in any release. */
interface MullionInternals {
  /** Set once libraries.js has run. */
  hasLibraries?: boolean;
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
  /** Has `place` put parsed content in the page, and then runs its scripts in order. */
  insert(place: () => void, scripts: HTMLScriptElement[]): Promise<void>;
  nonceIn(policy: string | null): string | undefined;
  parse(
    text: string,
    nonce: string | undefined,
  ): { content: DocumentFragment; scripts: HTMLScriptElement[]; styles: Element[] };
}
