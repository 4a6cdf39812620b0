import type { WidgetClass } from '../widget.js';
import { ActiveForm } from './active-form/active-form.js';
import { Field } from './active-form/field-widget.js';
import { ActiveFormScript } from './active-form/script.js';
import { Alert } from './alert.js';
import { Breadcrumbs } from './breadcrumbs.js';
import { Captcha } from './captcha/captcha.js';
import { ContentDecorator } from './content-decorator.js';
import { DetailView } from './detail-view.js';
import { Dialog } from './dialog.js';
import { GridView } from './grid-view.js';
import { LinkPager } from './link-pager.js';
import { ListView } from './list-view.js';
import { MaskedInput } from './masked-input.js';
import { Menu } from './menu.js';
import { Tabs } from './tabs.js';

/** The widgets that every site has, by name. */
export const BUILT_IN_WIDGETS: Record<string, WidgetClass> = {
  ActiveForm,
  ActiveFormScript,
  Alert,
  Breadcrumbs,
  Captcha,
  ContentDecorator,
  DetailView,
  Dialog,
  Field,
  GridView,
  LinkPager,
  ListView,
  MaskedInput,
  Menu,
  Tabs,
};
