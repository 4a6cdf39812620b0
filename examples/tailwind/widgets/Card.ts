import { Widget } from 'mullion';

export default class Card extends Widget {
  static override slots = { footer: {} };

  title = '';
}
