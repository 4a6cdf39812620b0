import type { Engine, PageData, Product, Story } from '../../data.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function escape(text: string): string {
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (char) => ENTITIES[char]!) : text;
}

function each<T>(items: T[], print: (item: T) => string): string {
  let all = '';
  for (const item of items) all += print(item);
  return all;
}

function layout({ title, menu, shop }: PageData, content: string, styles = '', scripts = ''): string {
  const links = each(menu, ({ url, label }) => `<li><a href="${escape(url)}">${escape(label)}</a></li>`);
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>${escape(title)}</title>${styles}</head><body><nav><ul>${links}</ul></nav><main><h1>${escape(title)}</h1>${content}</main><footer>${escape(shop)}</footer>${scripts}</body></html>`;
}

function card({ featured, name }: Product, url: string, body: string): string {
  return `<article class="${featured ? 'card featured' : 'card'}"><h2><a href="${escape(url)}">${escape(name)}</a></h2><div class="body">${body}</div></article>`;
}

function listed(product: Product): string {
  const tags = each(product.tags, (tag) => `<li>${escape(tag)}</li>`);
  return card(
    product,
    product.url,
    `<p>${escape(product.description)}</p><p class="price">${escape(product.price)}</p><ul>${tags}</ul>`,
  );
}

function row({ id, url, name, description, price, stock }: Product): string {
  return `<tr><td>${id}</td><td><a href="${escape(url)}">${escape(name)}</a></td><td>${escape(description)}</td><td class="price">${escape(price)}</td><td>${stock}</td></tr>`;
}

function order(data: PageData): string {
  const cards = each(data.products, (product) => {
    const badges = each(product.tags, (tag) => `<span class="badge">${escape(tag)}</span>`);
    const field = `<label>Quantity<input type="number" name="quantity[${product.id}]" value="${product.stock}"></label>`;
    return card(product, data.route('product/view', { id: product.id }), badges + field);
  });
  const form = `<form method="post" action="${escape(data.route('order/create'))}">${cards}<button>Order</button></form>`;
  const styles = '<link rel="stylesheet" href="/badge.css"><link rel="stylesheet" href="/field.css">';
  return layout(data, form, styles, '<script src="/field.js"></script>');
}

function story({ headline, url, author, date, summary, topics }: Story): string {
  const chips = each(topics, (topic) => `<span class="chip">${escape(topic)}</span>`);
  const byline = `<p class="byline">Автор: ${escape(author)}, <time>${escape(date)}</time></p>`;
  return `<section class="panel"><h2>${escape(headline)}</h2>${byline}<p>${escape(summary)}</p><footer>${chips}<a href="${escape(url)}">Читать дальше · 阅读全文</a></footer></section>`;
}

export default function (): Engine {
  const pages = {
    catalogue: (data: PageData) => layout(data, each(data.products, listed)),
    table: (data: PageData) => layout(data, `<table><tbody>${each(data.products, row)}</tbody></table>`),
    order,
    news: (data: PageData) => layout(data, each(data.stories, story)),
  };
  return (page, data) => Buffer.from(pages[page](data));
}
