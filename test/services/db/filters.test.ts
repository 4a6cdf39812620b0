import { CamelCasePlugin, Kysely, sql } from 'kysely';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ArrayDataProvider, Model, SqlDataProvider } from '../../../src/index.js';
import { renderWidget } from '../../../src/testing.js';
import { describeOnEachDatabase } from '../../support/databases.js';

const TITLES = ['100% oak', 'a_b', 'axb', 'C:\\dir!', 'Äpfel', 'ΟΔΟΣ', 'Привет', '[a]*?', "it's (.+)$^|{", 'Apfel 😀'];
const POSTS = TITLES.map((title, at) => ({
  id: at + 1,
  title,
  status: ['draft', 'undrafted', 'Draft'][at % 3],
  author_id: at < 6 ? 1 : at < 9 ? 2 : 0,
  price: at / 2,
  live: at < 2,
}));

describeOnEachDatabase((name, open) => {
  let db: Kysely<any>;
  const statements: string[] = [];
  beforeAll(async () => {
    db = new Kysely({ dialect: await open(), log: ({ query }) => void statements.push(query.sql) });
    await sql`create table author (id integer primary key, name varchar(50))`.execute(db);
    await sql`insert into author values (0, 'nobody'), (1, 'Ada'), (2, 'Bob'), (3, 'Cy')`.execute(db);
    await sql`create table post (id integer primary key, title varchar(50), status varchar(20), author_id integer,
      price decimal(5, 2), live boolean, day date)`.execute(db);
    const rows = POSTS.map((post) => ({
      ...post,
      live: String(Number(post.live)),
      day: `2026-0${1 + (post.id % 2)}-05`,
    }));
    await db.insertInto('post').values(rows).execute();
  });
  afterAll(() => db.destroy());

  /** The ids that a filter leaves, once the count is seen to agree. */
  async function ids(provider: any, filter: object, exact: string[] = [], sort: object[] = []) {
    const rows = await provider.rows({ offset: 0, limit: 50, sort, language: 'en', filter, exact });
    expect(await provider.count({ filter, exact })).toBe(rows.length);
    expect(JSON.stringify(rows)).not.toContain('mullion');
    return rows.map(({ id }: any) => Number(id));
  }
  const posts = () => db.selectFrom('post').selectAll().orderBy('id');

  it.each<[object, number[], string[]?]>([
    [{ title: '%' }, [1]],
    [{ title: 'A_B' }, [2]],
    [{ title: '\\' }, [4]],
    [{ title: '!' }, [4]],
    [{ title: 'äPF' }, [5]],
    [{ title: 'apf' }, [10]],
    [{ title: 'οδοσ' }, [6]],
    [{ title: 'пРИВ' }, [7]],
    [{ title: '[A]*?' }, [8]],
    [{ title: '?' }, [8]],
    [{ title: "'s (.+)$^|{" }, [9]],
    [{ title: '😀' }, [10]],
    [{ title: 'a\0b' }, []],
    [{ title: 'é'.repeat(1000) }, []],
    [{ status: 'draft' }, [1, 4, 7, 10], ['status']],
    [{ status: ['Draft', 'undrafted'], author_id: 2 }, [8, 9]],
    [{ status: 'draft\0' }, [], ['status']],
    [{ id: 1 }, [1]],
    [{ id: '1' }, [1, 10]],
    [{ id: '1 dwarf' }, [], ['id']],
    [{ author_id: 'none' }, [], ['author_id']],
    [{ id: 99_999_999_999 }, []],
    [{ id: '9'.repeat(400) }, [], ['id']],
    [{ id: 1.5 }, []],
    [{ author_id: 0 }, [10]],
    [{ price: 1.5 }, [4]],
    [{ live: true }, [1, 2]],
    [{ live: false, title: 'b' }, [3]],
  ])('filters as an array does: case %#', async (filter, expected, exact) => {
    expect(await ids(new SqlDataProvider(db, posts()), filter, exact)).toEqual(expected);
    expect(await ids(new ArrayDataProvider(POSTS), filter, exact)).toEqual(expected);
  });

  it('finds a part of a date, and binds what it looks for', async () => {
    expect(await ids(new SqlDataProvider(db, posts()), { day: '2026-01', title: '00' })).toEqual([]);
    expect(await ids(new SqlDataProvider(db, posts()), { day: '2026-02', title: '00' })).toEqual([1]);
    expect(statements.slice(-2).join()).not.toContain('2026');
  });

  it("keeps the query's own condition, even a raw one with an or", async () => {
    const provider = new SqlDataProvider(db, posts().where(sql<boolean>`id = 1 or id = 2`));
    expect(await ids(provider, { title: 'b' })).toEqual([2]);
  });

  it('follows the names and aliases of a join', async () => {
    const joined = db.selectFrom('post').innerJoin('author', 'author.id', 'author_id').orderBy('post.id');
    const picked = joined.select(['post.id', 'author.name as writer', sql`price * 2`.as('twice')]);
    expect(await ids(new SqlDataProvider(db, picked), { writer: 'bo', id: 8, twice: 7 })).toEqual([8]);
    const options = { filterBy: { by: 'author.name' }, sortBy: { next: sql`post.id + 1` } };
    const whole = new SqlDataProvider(db, joined.selectAll('post'), options);
    expect(await ids(whole, { by: 'ADA', id: 2, next: 3, 'author.id': 1 })).toEqual([2]);

    const camel = db.withPlugin(new CamelCasePlugin());
    const query = camel.selectFrom('post').select(['id', 'authorId', 'title as postTitle']);
    expect(await ids(new SqlDataProvider(camel, query), { authorId: 1, postTitle: 'oak' })).toEqual([1]);
  });

  it('filters groups by what they add up to, in order', async () => {
    const query = db
      .selectFrom('author')
      .leftJoin('post', 'author_id', 'author.id')
      .select(['author.id', 'name', sql`count(post.id)`.as('posts')])
      .groupBy(['author.id', 'name'])
      .orderBy('author.id', 'desc');
    const provider = new SqlDataProvider(db, query, { filterBy: { top: sql`max(post.id)` } });
    expect(await ids(provider, { posts: 0 })).toEqual([3]);
    expect(await ids(provider, { posts: ['1', '3', '6'], name: 'b' })).toEqual([2, 0]);
    expect(await ids(provider, { top: [6, 9, 10] }, [], [{ key: 'posts', direction: 'asc' }])).toEqual([0, 2, 1]);
  });

  it('filters what a union, a window and distinctOn give', async () => {
    const union = db
      .selectFrom('post')
      .select(['id', 'title'])
      .union(db.selectFrom('author').select(['id', 'name as title']));
    const sort = [{ key: 'id', direction: 'desc' }];
    expect(await ids(new SqlDataProvider(db, union), { title: 'o' }, [], sort)).toEqual([2, 1, 0]);
    const ranked = db.selectFrom('post').select(['id', 'title', sql`rank() over (order by id desc)`.as('place')]);
    expect(await ids(new SqlDataProvider(db, ranked), { title: 'oak', place: 10, status: 'dr' })).toEqual([1]);
    if (name !== 'PostgreSQL') return;
    const firsts = db.selectFrom('post').distinctOn('author_id').selectAll().orderBy('author_id').orderBy('id');
    expect(await ids(new SqlDataProvider(db, firsts), { title: 'a' }, [], sort)).toEqual([10, 1]);
  });

  it('is asked twice by a filtered, sorted grid, however many rows there are', async () => {
    class Search extends Model {
      text = '';
      override rules(): any {
        return [['text', 'safe']];
      }
    }
    await sql`create table line (id integer primary key, text varchar(20))`.execute(db);
    for (const [from, size] of [
      [0, 30],
      [30, 3000],
    ] as const) {
      const rows = Array.from({ length: size - from }, (_, at) => ({ id: from + at, text: `Line ${from + at}` }));
      await db.insertInto('line').values(rows).execute();
      statements.length = 0;
      const dataProvider = new SqlDataProvider(db, db.selectFrom('line').selectAll());
      const columns = [{ type: 'checkbox' }, 'id', 'text', { type: 'actions' }];
      const url = '/?Search[text]=line&g-sort=-id';
      const markup = await renderWidget(
        'GridView',
        { id: 'g', dataProvider, filterModel: new Search(), columns },
        { url },
      );
      expect([statements.length, markup.includes(`Line ${size - 1}<`)]).toEqual([2, true]);
    }
  });
});
