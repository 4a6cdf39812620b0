import { Widget } from 'mullion';

export default class Card extends Widget {
  static override assets = { css: ['card.css'] };
  static override slots = { footer: {} };

  title = '';
}
