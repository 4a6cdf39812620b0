import type { AssetBundle } from '../../view/assets/types.js';
import type { SlotOptions } from '../widget.js';
import { ElementWidget } from './element-widget.js';

/** A modal `<dialog>` round its body. */
export class Dialog extends ElementWidget {
  static override assets: AssetBundle = { js: ['dialog.js'], depends: ['mullion'] };

  static override slots: Record<string, SlotOptions> = {
    /** What stands before the closing button. */
    footer: {},
    /** Any other slot is for an overridden view. */
    '*': {},
  };

  /** Its heading, as text or `Html`. */
  title: unknown = undefined;
  /** The content of a button that opens it. */
  opener: unknown = undefined;
  /** For the button that opens it. */
  openerAttributes: object = {};
  /** The content of the button that closes it, or `false` for none. */
  closer: unknown = undefined;
  /** Whether it is open from the start. */
  open = false;
}
