import { EMPTY_HEAD } from '@shared/journal/entry';
import { postgresPrograms, startPostgres } from '@test/support/postgres';
import { expect, onTestFinished, test } from 'vitest';
import { HubDatabase, clientOptions } from './database';

const quiet = { notified() {}, disconnected() {} };

test('TLS is verified by default everywhere but on loopback', () => {
  const sslOf = (url) => clientOptions({ url, certificate: '' }).ssl;
  expect(sslOf('postgres://a:b@db.example/shop')).toMatchObject({ rejectUnauthorized: true });
  expect(sslOf('postgres://a:b@db.example/shop?sslmode=require')).toMatchObject({ rejectUnauthorized: true });
  expect([
    sslOf('postgres://a:b@127.0.0.1/shop'),
    sslOf('postgres://a:b@db.example/shop?sslmode=disable'),
  ]).toEqual([false, false]);
  expect(() => sslOf('db.example')).toThrow(expect.objectContaining({ fault: 'hubAddress' }));
});

test.skipIf(!postgresPrograms)(
  'a server’s own certificate is trusted only once it is given, and a chain takes one writer',
  async () => {
    const server = await startPostgres({ withTls: true });
    onTestFinished(() => server.close());
    const url = `${server.url}?sslmode=verify-full`;
    await expect(HubDatabase.open({ url, certificate: '' }, quiet)).rejects.toThrow(/self.signed/);

    const hubs = await Promise.all(
      [1, 2].map(() => HubDatabase.open({ url, certificate: server.certificate }, quiet)),
    );
    await hubs[0].register('a');
    const taken = await Promise.all(
      hubs.map((hub, index) =>
        hub.push('a', 'a', EMPTY_HEAD, { sequence: 1, hash: `h${index}` }, [`'); -- ${index}`]),
      ),
    );
    expect(taken.filter(Boolean)).toHaveLength(1);
    expect(await hubs[1].pull('a', 0, 10)).toEqual([`'); -- ${taken.indexOf(true)}`]);
    expect([await hubs[0].reservePrefix('a', 'B'), await hubs[1].reservePrefix('b', 'B')]).toEqual([
      true,
      false,
    ]);
    for (const hub of hubs) hub.close();
  },
);
