import { shareEntry } from './core/module-loader.js';
import { withTagHelpers } from './html/tags/tag-helpers.js';
import { html as tag } from './html/template.js';
import * as self from './view.js';

export { Html, raw } from './html/html.js';
export type { AssetBundle } from './view/assets/types.js';
export type { Directive, DirectiveCall } from './view/directive.js';
export type { Page } from './view/page.js';
export { TemplateError } from './view/template-error.js';
export { createViews, type Views, type ViewsOptions } from './widgets/views.js';
export { Widget } from './widgets/widget.js';

/** Builds markup, escaping each value for the place where it lands. It carries `raw` and the tag helpers. */
export const html = withTagHelpers(tag);

shareEntry('mullion/view', self);
