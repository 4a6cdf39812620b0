import { Widget } from 'mullion/view';

export default class Badge extends Widget {
  static override assets = { css: ['/badge.css'] };
  text = '';
}
