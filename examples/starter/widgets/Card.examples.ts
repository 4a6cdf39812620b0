import { html, type WidgetExamples } from 'mullion';
import type Card from './Card.js';

export default {
  Plain: { props: { title: 'Opening hours' }, body: html`<p>Every day, from nine to five.</p>` },
  'With a footer': {
    props: { title: 'News' },
    body: html`<p>We have moved.</p>`,
    slots: { footer: html`<a href="#map">See the map</a>` },
  },
} satisfies WidgetExamples<Card>;
