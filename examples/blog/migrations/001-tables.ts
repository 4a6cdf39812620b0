import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`create table post (
    id integer primary key, slug text not null unique, title text not null, summary text not null, body text not null,
    tag text not null, published text not null, coverType text, cover blob)`.execute(db);
  await sql`create table comment (
    id integer primary key, postId integer not null references post on delete cascade, name text not null,
    body text not null, written text not null, status text not null default 'waiting')`.execute(db);
  await sql`create index commentsOfPost on comment (postId, status)`.execute(db);
  await sql`create table account (
    id integer primary key, name text not null unique, role text not null, passwordHash text not null)`.execute(db);
}
