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

class PlanetSearch extends Model {
  name = '';
  radius = 0;
  rings = false;

  override rules(): Rules<this> {
    return [
      ['name', 'safe'],
      ['radius', 'integer'],
      ['rings', 'boolean'],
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
    'Lines from slots': {
      data: { planet: PLANETS[4] },
      template: `<widget:DetailView model="<%= planet %>" skin="<%= skin %>">
  <slot:field attribute="name" />
  <slot:field attribute="radius" format="integer" let="value"><%= value %> km</slot:field>
</widget:DetailView>`,
    },
  },
  Dialog: {
    'With an opener': { props: { title: 'Delete this post?', opener: 'Delete…' }, body: 'This cannot be undone.' },
  },
  Field: {
    'In a form': {
      data: { model: new SignupForm() },
      template: `<widget:ActiveForm>
  <widget:Field model="<%= model %>" attribute="name" skin="<%= skin %>" />
  <widget:Field model="<%= model %>" attribute="email" skin="<%= skin %>">
    <slot:hint>We will <em>never</em> show it.</slot:hint>
  </widget:Field>
</widget:ActiveForm>`,
    },
  },
  GridView: {
    'Sorted and paged': {
      props: { dataProvider: PLANETS, columns: ['name', 'radius:integer:Radius (km)', 'rings'], pageSize: 3 },
    },
    Empty: { props: { dataProvider: [], columns: ['name', 'radius'] } },
    'With filters': {
      props: { dataProvider: PLANETS, filterModel: new PlanetSearch(), columns: ['name', 'radius:integer', 'rings'] },
    },
    'Numbers, checkboxes and actions': {
      props: {
        dataProvider: PLANETS,
        rowKey: 'name',
        columns: [{ type: 'checkbox' }, { type: 'serial' }, 'name', { type: 'actions', controller: '/planet' }],
      },
    },
    'Columns from slots': {
      data: { planets: PLANETS },
      template: `<widget:GridView data-provider="<%= planets %>" skin="<%= skin %>">
  <slot:column attribute="name" row-header />
  <slot:column attribute="radius" format="integer" let="value"><%= value %> km</slot:column>
</widget:GridView>`,
    },
  },
  LinkPager: { 'Many pages': { props: { pageCount: 20 } } },
  ListView: {
    'Sorted and paged': {
      props: { dataProvider: PLANETS, itemView: (row: { name: string }) => row.name, sorters: ['name'], pageSize: 3 },
    },
    'Items from a slot': {
      data: { planets: PLANETS },
      template: `<widget:ListView data-provider="<%= planets %>" skin="<%= skin %>">
  <slot:item let="row"><b><%= row.name %></b> <%= row.rings ? 'has rings' : 'has no rings' %></slot:item>
</widget:ListView>`,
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
    'From tab slots': {
      props: { label: 'Jupiter' },
      slots: {
        tab: [
          { props: { label: 'Storms' }, body: 'The red spot is wider than the Earth.' },
          { props: { label: 'Moons', active: true }, body: 'Ganymede is the largest.' },
        ],
      },
    },
  },
};
