import type { AssetBundle } from '../../view/assets/types.js';
import { ElementWidget } from './element-widget.js';

/** A modal `<dialog>` round its body. It has a slot, `footer`. */
export class Dialog extends ElementWidget {
  static override assets: AssetBundle = { js: ['dialog.js'], depends: ['mullion'] };

  title: unknown = undefined;
  /** The content of a button that opens it. */
  opener: unknown = undefined;
  openerAttributes: object = {};
  /** The content of the button that closes it, or `false` for none. */
  closer: unknown = undefined;
  /** Whether it is open from the start. */
  open = false;
}
