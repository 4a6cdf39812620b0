import { Widget } from 'mullion/view';

export default class Card extends Widget {
  title = '';
  url = '';
  featured = false;
}
