import { shareEntry } from './core/module-loader.js';
import { withTagHelpers } from './html/tags/tag-helpers.js';
import { html as tag } from './html/template.js';
import * as self from './view.js';

export type { UrlValue } from './core/url-values.js';
export { Html, raw } from './html/html.js';
export type { OwnFormats } from './i18n/formatter.js';
export type { AssetBundle } from './view/assets/types.js';
export type { Directive, DirectiveCall } from './view/directives/directive.js';
export type { Page } from './view/page/page.js';
export { TemplateError } from './view/rendering/template-error.js';
export type { WidgetExamples } from './widgets/examples.js';
export { createViews, type Views, type ViewsOptions } from './renderer/views.js';
export { type Slot, Widget } from './widgets/widget.js';

export { ActiveForm } from './widgets/builtin/active-form/active-form.js';
export { Field } from './widgets/builtin/active-form/field-widget.js';
export { Alert } from './widgets/builtin/alert.js';
export { Breadcrumbs } from './widgets/builtin/breadcrumbs.js';
export { Captcha } from './widgets/builtin/captcha/captcha.js';
export { ContentDecorator } from './widgets/builtin/content-decorator.js';
export { DetailView } from './widgets/builtin/detail-view.js';
export { Dialog } from './widgets/builtin/dialog.js';
export { type GridColumn, GridView } from './widgets/builtin/grid-view.js';
export { LinkPager } from './widgets/builtin/link-pager.js';
export { ListView } from './widgets/builtin/list-view.js';
export { MaskedInput } from './widgets/builtin/masked-input.js';
export { Menu, type MenuItem } from './widgets/builtin/menu.js';
export { Tabs } from './widgets/builtin/tabs.js';
export { ArrayDataProvider } from './widgets/data/array-data-provider.js';
export type { DataProvider, DataQuery } from './widgets/data/data-provider.js';

/** Builds markup, escaping each value for the place where it lands. It carries `raw` and the tag helpers. */
export const html = withTagHelpers(tag);

shareEntry('mullion/view', self);
