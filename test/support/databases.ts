import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { type Dialect, MysqlDialect, PostgresDialect, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { createPool } from 'mysql2';
// @ts-expect-error -- pg has no types of its own.
import pg from 'pg';
import { afterAll, beforeAll, describe } from 'vitest';
import { describeWith, findProgram } from './browser.js';

/** Starts a server for as long as the suite that calls it runs, and returns a function that opens a new, empty database. */
type UseDatabase = () => () => Promise<Dialect>;

// Debian keeps PostgreSQL's server off the PATH, and /usr/sbin off a user's.
const DEBIAN = '/usr/lib/postgresql';
const installed = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => `${DEBIAN}/${version}/bin`) : [];
const find = (name: string) =>
  findProgram(name) ?? [...installed, '/usr/sbin'].map((folder) => path.join(folder, name)).findLast(existsSync);
const [postgres, mariadb] = [find('postgres'), find('mariadbd')];

/** Neither server runs as root. */
const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

type Command = [program: string, ...args: string[]];

/** A server that keeps its data in a temporary folder, and listens only on a socket in it. */
function useServer(prepare: (folder: string) => Command, serve: (folder: string) => Command, ready: RegExp) {
  let child: ChildProcess | undefined;
  const server = { folder: '' };
  beforeAll(async () => {
    const folder = (server.folder = mkdtempSync(path.join(tmpdir(), 'mullion-db-')));
    if (user) chownSync(folder, user.uid, user.gid);
    const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
    const [[installer, ...installerArgs], [program, ...args]] = [prepare(folder), serve(folder)];
    await promisify(execFile)(installer, installerArgs, options);
    const started = (child = spawn(program, args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] }));
    let output = '';
    await new Promise((resolve, reject) => {
      started.stderr.on('data', (text) => ready.test((output += text)) && resolve(undefined));
      started.on('error', reject).on('exit', () => reject(new Error(`${program} did not start:\n${output}`)));
    });
  });
  afterAll(async () => {
    // To both servers, this means to stop without waiting for clients.
    if (child?.kill('SIGQUIT')) await once(child, 'exit');
    rmSync(server.folder, { recursive: true, force: true });
  });
  return server;
}

let databases = 0;

const usePostgres: UseDatabase = () => {
  const server = useServer(
    (folder) => [find('initdb')!, '-D', `${folder}/data`, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-sync'],
    (folder) => [postgres!, '-D', `${folder}/data`, '-k', folder, '-p', '5432', '-h', '', '-F'],
    /ready to accept connections/,
  );
  return async () => {
    const [database, login] = [`test${++databases}`, { host: server.folder, port: 5432, user: 'test' }];
    const admin = new pg.Pool({ ...login, database: 'postgres' });
    await admin.query(`create database ${database}`).finally(() => admin.end());
    return new PostgresDialect({ pool: new pg.Pool({ ...login, database }) });
  };
};

const useMariadb: UseDatabase = () => {
  const common = (folder: string) => ['--no-defaults', `--datadir=${folder}/data`, '--innodb-log-file-size=4M'];
  const server = useServer(
    (folder) => [find('mariadb-install-db')!, ...common(folder), '--auth-root-authentication-method=normal'],
    (folder) => [mariadb!, ...common(folder), `--socket=${folder}/socket`, '--skip-networking'],
    /ready for connections/,
  );
  return async () => {
    const [database, login] = [`test${++databases}`, { socketPath: `${server.folder}/socket`, user: 'root' }];
    const admin = createPool(login).promise();
    await admin.query(`create database ${database} character set utf8mb4`).finally(() => admin.end());
    return new MysqlDialect({ pool: createPool({ ...login, database }) as any });
  };
};

const useSqlite: UseDatabase = () => async () => new SqliteDialect({ database: new Sqlite(':memory:') as any });

/** Runs one suite on each database. A server that is not installed is skipped, with a note. */
export function describeOnEachDatabase(suite: (name: string, open: () => Promise<Dialect>) => void) {
  describe('SQLite', () => suite('SQLite', useSqlite()));
  describeWith('PostgreSQL', postgres)('PostgreSQL', () => suite('PostgreSQL', usePostgres()));
  describeWith('MariaDB', mariadb)('MariaDB', () => suite('MariaDB', useMariadb()));
}
