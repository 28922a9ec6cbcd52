import { execFile } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './api';

const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65_534;

/** The folder of PostgreSQL's programs, or undefined where it is not installed. */
export const postgresPrograms = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
  ...(process.env.PATH ?? '').split(delimiter),
].find((folder) => existsSync(join(folder, 'initdb')));

/** A PostgreSQL server of the test's own, on loopback. With `certificate` it also speaks TLS. */
export async function startPostgres({ withTls = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-hub-'));
  const port = await freePort();
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  const run = (program, ...args) =>
    promisify(execFile)(program === 'openssl' ? program : join(postgresPrograms!, program), args, {
      cwd: folder,
      ...user,
    });
  const client = ['-h', '127.0.0.1', '-p', String(port), '-U', 'shop'];
  const tls = withTls ? `-c ssl=on -c ssl_cert_file=${folder}/hub.crt -c ssl_key_file=${folder}/hub.key` : '';
  const start = () =>
    run(
      'pg_ctl',
      'start',
      '-w',
      '-D',
      'data',
      '-l',
      'log',
      '-o',
      `-p ${port} -h 127.0.0.1 -k ${folder} ${tls}`,
    );
  const stop = () => run('pg_ctl', 'stop', '-D', 'data', '-m', 'immediate');
  const sql = async (text, database = 'postgres') =>
    (await run('psql', ...client, '-d', database, '-Atc', text)).stdout.trim();

  await run('initdb', '-D', 'data', '-U', 'shop', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  if (withTls)
    await run(
      'openssl',
      ...'req -x509 -newkey rsa:2048 -nodes -days 2 -keyout hub.key -out hub.crt -subj /CN=hub -addext subjectAltName=IP:127.0.0.1'.split(
        ' ',
      ),
    );
  await start();
  const lines = [];

  return {
    url: `postgres://shop@127.0.0.1:${port}/postgres`,
    certificate: withTls ? readFileSync(join(folder, 'hub.crt'), 'utf8') : '',
    start,
    stop,
    sql,
    /** From now on, every user but `shop` needs a password. */
    async askForPasswords() {
      writeFileSync(
        join(folder, 'data/pg_hba.conf'),
        'host all shop 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n',
      );
      await run('pg_ctl', 'reload', '-D', 'data');
    },
    dump: () => run('pg_dump', ...client, '-Fc', '-f', 'dump', 'postgres'),
    restore: () => run('pg_restore', ...client, '--clean', '--single-transaction', '-d', 'postgres', 'dump'),
    /** A way to the server for one till, which can be cut and mended. */
    async line() {
      const sockets = new Set();
      let isCut = false;
      const server = createServer((near) => {
        if (isCut) return void near.destroy();
        const far = connect(port, '127.0.0.1');
        for (const [from, to] of [
          [near, far],
          [far, near],
        ]) {
          sockets.add(from.setNoDelay());
          from
            .on('error', () => {})
            .on('close', () => (sockets.delete(from), to.destroy()))
            .pipe(to);
        }
      }).listen(0, '127.0.0.1');
      await once(server, 'listening');
      lines.push(server);
      return {
        url: `postgres://shop@127.0.0.1:${server.address().port}/postgres`,
        cut() {
          isCut = true;
          for (const socket of sockets) socket.destroy();
        },
        mend: () => void (isCut = false),
      };
    },
    async close() {
      for (const server of lines) server.close();
      await stop().catch(() => {});
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
