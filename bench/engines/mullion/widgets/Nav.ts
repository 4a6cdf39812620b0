import { Widget } from 'mullion/view';

export default class Nav extends Widget {
  items: { url: string; label: string }[] = [];
}
