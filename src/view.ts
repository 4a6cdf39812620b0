import { shareEntry } from './core/module-loader.js';
import * as self from './view.js';

export { Html, raw } from './html/html.js';
export { html } from './html/template.js';
export type { AssetBundle } from './view/assets/types.js';
export type { Directive, DirectiveCall } from './view/directive.js';
export type { Page } from './view/page.js';
export { TemplateError } from './view/template-error.js';
export { createViews, type Views, type ViewsOptions } from './widgets/views.js';
export { Widget } from './widgets/widget.js';

shareEntry('mullion/view', self);
