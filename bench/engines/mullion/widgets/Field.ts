import { Widget } from 'mullion/view';

export default class Field extends Widget {
  static override assets = { css: ['/field.css'], js: ['/field.js'] };
  name = '';
  label = '';
  value = 0;
}
