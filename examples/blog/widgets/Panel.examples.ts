import { html, type WidgetExamples } from 'mullion';
import type Panel from './Panel.js';

export default {
  'With a footer': {
    props: { title: 'Subjects' },
    body: html`<p>Glass, light and repairs.</p>`,
    slots: { footer: html`<a href="/archive">Every post</a>` },
  },
} satisfies WidgetExamples<Panel>;
