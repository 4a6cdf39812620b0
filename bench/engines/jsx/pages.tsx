/** @jsxImportSource hono/jsx */
import type { Child, FC } from 'hono/jsx';
import type { PageData, PageName, Product } from '../../data.js';

/** The pages, for any JSX runtime. `text` escapes a child, for a runtime that does not. */
export default function pages(text: (value: string) => string): Record<PageName, FC<PageData>> {
  const Layout: FC<{ data: PageData; assets?: boolean; children: Child }> = ({ data, assets, children }) => (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <title>{text(data.title)}</title>
        {assets ? ['/badge.css', '/field.css'].map((href) => <link rel="stylesheet" href={href} />) : ''}
      </head>
      <body>
        <nav>
          <ul>
            {data.menu.map(({ url, label }) => (
              <li>
                <a href={url}>{text(label)}</a>
              </li>
            ))}
          </ul>
        </nav>
        <main>
          <h1>{text(data.title)}</h1>
          {children}
        </main>
        <footer>{text(data.shop)}</footer>
        {assets ? <script src="/field.js"></script> : ''}
      </body>
    </html>
  );
  const Card: FC<{ product: Product; url: string; children: Child }> = ({ product, url, children }) => (
    <article class={product.featured ? 'card featured' : 'card'}>
      <h2>
        <a href={url}>{text(product.name)}</a>
      </h2>
      <div class="body">{children}</div>
    </article>
  );
  const Label: FC<{ kind: string; words: string }> = ({ kind, words }) => <span class={kind}>{text(words)}</span>;
  const Field: FC<{ name: string; label: string; value: number }> = ({ name, label, value }) => (
    <label>
      {text(label)}
      <input type="number" name={name} value={String(value)} />
    </label>
  );
  const Byline: FC<{ author: string; date: string }> = ({ author, date }) => (
    <p class="byline">
      Автор: {text(author)}, <time>{text(date)}</time>
    </p>
  );
  const Panel: FC<{ heading: string; footer: Child; children: Child }> = ({ heading, footer, children }) => (
    <section class="panel">
      <h2>{text(heading)}</h2>
      {children}
      <footer>{footer}</footer>
    </section>
  );

  return {
    catalogue: (data) => (
      <Layout data={data}>
        {data.products.map((product) => (
          <Card product={product} url={product.url}>
            <p>{text(product.description)}</p>
            <p class="price">{text(product.price)}</p>
            <ul>
              {product.tags.map((tag) => (
                <li>{text(tag)}</li>
              ))}
            </ul>
          </Card>
        ))}
      </Layout>
    ),
    table: (data) => (
      <Layout data={data}>
        <table>
          <tbody>
            {data.products.map(({ id, url, name, description, price, stock }) => (
              <tr>
                <td>{id}</td>
                <td>
                  <a href={url}>{text(name)}</a>
                </td>
                <td>{text(description)}</td>
                <td class="price">{text(price)}</td>
                <td>{stock}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Layout>
    ),
    order: (data) => (
      <Layout data={data} assets>
        <form method="post" action={data.route('order/create')}>
          {data.products.map((product) => (
            <Card product={product} url={data.route('product/view', { id: product.id })}>
              {product.tags.map((tag) => (
                <Label kind="badge" words={tag} />
              ))}
              <Field name={`quantity[${product.id}]`} label="Quantity" value={product.stock} />
            </Card>
          ))}
          <button>Order</button>
        </form>
      </Layout>
    ),
    news: (data) => (
      <Layout data={data}>
        {data.stories.map(({ headline, url, author, date, summary, topics }) => (
          <Panel
            heading={headline}
            footer={[
              topics.map((topic) => <Label kind="chip" words={topic} />),
              <a href={url}>Читать дальше · 阅读全文</a>,
            ]}
          >
            <Byline author={author} date={date} />
            <p>{text(summary)}</p>
          </Panel>
        ))}
      </Layout>
    ),
  };
}
