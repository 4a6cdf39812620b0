import { Widget } from 'mullion';

export default class Panel extends Widget {
  title = '';
  tone: 'plain' | 'framed' = 'plain';
}
