import { Widget } from 'mullion';

export default class Panel extends Widget {
  static override slots = { footer: {} };

  title = '';
  tone: 'plain' | 'framed' = 'plain';
}
