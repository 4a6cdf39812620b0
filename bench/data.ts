import { UrlManager, type UrlParams } from 'mullion';

const NAMES = [
  'Oak casement',
  'Sash window',
  'Bay & bow frame',
  'Fenêtre à meneau',
  'Skylight',
  'Leaded pane',
  'Transom',
];
const TAGS = ['timber', 'double glazed', 'made to measure', 'in stock', 'heritage'];

const HEADLINES = ['Новые окна для старого дома', '老房子的新窗户', 'Как выбрать раму & стекло', '冬季保暖的五个办法'];
const SUMMARIES = [
  'Рамы делают вручную из выдержанного дуба, грунтуют и привозят готовыми к покраске.',
  '窗框由陈年橡木手工制成，出厂前已涂好底漆，到货后即可上色安装。',
];
const AUTHORS = ['Редакция', '编辑部', 'Мастерская'];
const TOPICS = ['ремонт', '装修', 'дерево', '木工'];

/**
 * The catalogue; a table with no widgets; a page of many widgets with assets, a form and URLs; and news in Russian and
 * Chinese, made of partials, slots and widgets that have no class.
 */
export const PAGES = ['catalogue', 'table', 'order', 'news'] as const;

export type PageName = (typeof PAGES)[number];

export interface Product {
  id: number;
  name: string;
  url: string;
  featured: boolean;
  description: string;
  price: string;
  stock: number;
  tags: string[];
}

export interface Story {
  headline: string;
  url: string;
  author: string;
  date: string;
  summary: string;
  topics: string[];
}

export interface PageData {
  title: string;
  shop: string;
  menu: { label: string; url: string }[];
  products: Product[];
  stories: Story[];
  /** Every engine makes its URLs with the same function, so that none gains by it. */
  route: (route: string, params?: UrlParams) => string;
}

/** Renders a page to UTF-8. */
export type Engine = (page: PageName, data: PageData) => Buffer | Promise<Buffer>;

/** Some of the text needs escaping, and some is not ASCII, as in a real shop. */
export function pageData(count: number): PageData {
  const urls = new UrlManager({ rules: { 'products/<id:\\d+>': 'product/view', order: 'order/create' } });
  return {
    title: 'Windows & frames',
    shop: 'The window shop',
    menu: ['Home', 'Catalogue', 'Offers', 'Fitting', 'Questions', 'Contact'].map((label) => ({
      label,
      url: `/${label.toLowerCase()}`,
    })),
    products: Array.from({ length: count }, (_, index) => ({
      id: index + 1,
      name: `${NAMES[index % NAMES.length]} no. ${index + 1}`,
      url: `/products/${index + 1}`,
      featured: index % 5 === 0,
      description: `Made by hand from seasoned wood, primed and ready to paint. Fits ${index % 10 ? 'most' : '36"'} openings.`,
      price: `$${(90 + index * 1.25).toFixed(2)}`,
      stock: (index * 7) % 23,
      tags: TAGS.slice(index % 3, (index % 3) + 3),
    })),
    stories: Array.from({ length: count }, (_, index) => ({
      headline: `${HEADLINES[index % HEADLINES.length]} ${index + 1}`,
      url: `/news/${index + 1}`,
      author: AUTHORS[index % AUTHORS.length]!,
      date: `2026-03-${10 + (index % 20)}`,
      summary: `${index + 1}. ${SUMMARIES[index % SUMMARIES.length]}`,
      topics: TOPICS.slice(index % 3, (index % 3) + 2),
    })),
    route: (route, params) => urls.create(route, params),
  };
}
