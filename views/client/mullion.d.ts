interface MullionLoadOptions extends RequestInit {
  /**
   * Whether the fragment replaces the target's content (the default), replaces the target, or is added at its end. A
   * function gets the fragment, and puts it in the page itself.
   */
  swap?: 'inner' | 'outer' | 'append' | ((content: DocumentFragment) => void);
  /** A selector for the one element of the answer to use. */
  select?: string;
}

interface MullionClient {
  /** As `fetch`. To this site it sends `X-Requested-With` and the CSRF token, and it follows `X-Redirect`. */
  fetch(url: string | URL, options?: RequestInit): Promise<Response>;
  /** Fetches a fragment and puts it in the page. Settles once its styles have loaded and its scripts have run. */
  load(target: Element | string, url: string | URL, options?: MullionLoadOptions): Promise<Response>;
  /** Calls `setUp` once for each element whose `data-mullion` holds this name, now and whenever one arrives. */
  widget<E extends HTMLElement = HTMLElement>(name: string, setUp: (element: E) => void): void;
  /** Starts the widgets in a tree at once. Only a shadow root, or a document that is still loading, needs it. */
  start(root?: ParentNode): void;
  /** Gives an element the attributes that its part has with a state on or off. Returns false if none depend on it. */
  setState(element: Element, state: string, isOn: boolean): boolean;
}

declare var Mullion: MullionClient;
