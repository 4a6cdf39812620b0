import path from 'node:path';
import type { AssetBundle } from '../../../view/assets/types.js';
import { BUILT_IN_VIEWS } from '../../../view/files/view-roots.js';
import { Widget } from '../../widget.js';

/** Brings `ActiveForm`'s script. It is a widget of its own so that a form which checks nothing in the browser has none. */
export class ActiveFormScript extends Widget {
  static override assets: AssetBundle = {
    file: path.join(BUILT_IN_VIEWS, 'widgets/ActiveForm/active-form.js'),
    js: ['active-form.js'],
    depends: ['mullion'],
  };

  override run(): void {}
}
