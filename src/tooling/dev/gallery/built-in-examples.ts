import { html } from '../../../html/template.js';
import { Model } from '../../../model/model.js';
import type { Rules } from '../../../model/rule-types.js';
import type { WidgetExamples } from '../../../widgets/examples.js';

class SignupForm extends Model {
  name = '';
  email = '';
  newsletter = false;

  override rules(): Rules<this> {
    return [
      [['name', 'email'], 'required'],
      ['email', 'email'],
      ['newsletter', 'boolean'],
    ];
  }
}

const PLANETS = [
  { name: 'Mercury', radius: 2440, rings: false },
  { name: 'Venus', radius: 6052, rings: false },
  { name: 'Earth', radius: 6371, rings: false },
  { name: 'Jupiter', radius: 69911, rings: true },
  { name: 'Saturn', radius: 58232, rings: true },
];

export const BUILT_IN_EXAMPLES: Record<string, WidgetExamples> = {
  ActiveForm: {
    'Checked as you type': {
      data: { model: new SignupForm() },
      template: `<% const form = beginWidget('ActiveForm', { skin }) %>
  <%= form.field(model, 'name') %>
  <%= form.field(model, 'email', { hint: 'Type something wrong, and leave the field.' }) %>
  <%= form.field(model, 'newsletter') %>
<% endWidget() %>`,
    },
  },
  Alert: {
    Success: { props: { type: 'success', message: 'Your changes are saved.' } },
    Dismissible: { props: { type: 'warning', dismissible: true }, body: html`Your trial ends in <b>3 days</b>.` },
    Error: { props: { type: 'error', message: 'The payment was declined.' } },
  },
  Breadcrumbs: { 'Two levels': { props: { items: [{ label: 'Planets', url: '#planets' }, 'Saturn'] } } },
  Captcha: { 'Its picture needs a CaptchaAction at this route': { props: { route: '/site/captcha' } } },
  ContentDecorator: {
    'Round a body': { props: { view: '//dev/_decoration', data: { legend: 'From the view' } }, body: 'From the body.' },
  },
  DetailView: {
    'One record': { props: { model: PLANETS[4], fields: ['name', 'radius:integer:Radius (km)', 'rings'] } },
  },
  Dialog: {
    'With an opener': { props: { title: 'Delete this post?', opener: 'Delete…' }, body: 'This cannot be undone.' },
  },
  GridView: {
    'Sorted and paged': {
      props: { dataProvider: PLANETS, columns: ['name', 'radius:integer:Radius (km)', 'rings'], pageSize: 3 },
    },
    Empty: { props: { dataProvider: [], columns: ['name', 'radius'] } },
  },
  LinkPager: { 'Many pages': { props: { pageCount: 20 } } },
  ListView: {
    'Sorted and paged': {
      props: { dataProvider: PLANETS, itemView: (row: { name: string }) => row.name, sorters: ['name'], pageSize: 3 },
    },
  },
  MaskedInput: { 'A date': { props: { name: 'due', mask: '99/99/9999', attributes: { 'aria-label': 'Due date' } } } },
  Menu: {
    Nested: {
      props: {
        items: [
          { label: 'Home', url: '#home', active: true },
          { label: 'Planets', url: '#planets', items: [{ label: 'Saturn', url: '#saturn' }] },
        ],
      },
    },
  },
  Tabs: {
    'From slots': { props: { label: 'Saturn' }, slots: { Rings: 'Mostly ice.', Moons: 'Titan is the largest.' } },
  },
};
