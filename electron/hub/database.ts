import type { Head } from '@shared/journal/entry';
import { SECOND } from '@shared/online/timing';
import pg from 'pg';
import { errorCode } from '../folder/files';
import { HostFault } from '../host/fault';
import { type HubAddress, decoded, candidateUrls } from './address';

export const HUB_FORMAT = 2;

const CHANNEL = 'tillbook';
const LOOPBACK = ['127.0.0.1', 'localhost', '[::1]'];
const TIME_LIMIT = 10 * SECOND;

/** A till with no heartbeat for this long counts as offline, and is not asked to give up a hold. */
const OFFLINE_AFTER_SECONDS = 20;

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS tillbook_hub (only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row), format integer NOT NULL);
  CREATE TABLE IF NOT EXISTS tillbook_tills (
    till text PRIMARY KEY, prefix text UNIQUE, head integer NOT NULL DEFAULT 0, hash text NOT NULL DEFAULT '',
    closed_by text, last_contact timestamptz, fetched integer NOT NULL DEFAULT 0);
  CREATE TABLE IF NOT EXISTS tillbook_entries (till text NOT NULL, sequence integer NOT NULL, line text NOT NULL, PRIMARY KEY (till, sequence));
  CREATE TABLE IF NOT EXISTS tillbook_requests (holder text NOT NULL, subject text NOT NULL, asker text NOT NULL, at timestamptz NOT NULL DEFAULT now());
  ALTER TABLE tillbook_tills ADD COLUMN IF NOT EXISTS erased integer NOT NULL DEFAULT 0;
  CREATE TABLE IF NOT EXISTS tillbook_files (name text PRIMARY KEY, content bytea NOT NULL);
  CREATE TABLE IF NOT EXISTS tillbook_checkpoint (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row), root text NOT NULL, till text NOT NULL,
    entries integer NOT NULL, erasures integer NOT NULL);
  INSERT INTO tillbook_hub (format) VALUES (${HUB_FORMAT})
    ON CONFLICT (only_row) DO UPDATE SET format = GREATEST(tillbook_hub.format, ${HUB_FORMAT})`;

/** The hub's tables that lack row security, and that this user may change. */
const EXPOSED = `
  SELECT oid::regclass AS name FROM pg_class
  WHERE starts_with(relname, 'tillbook_') AND relkind = 'r' AND pg_table_is_visible(oid)
    AND NOT relrowsecurity AND pg_has_role(relowner, 'USAGE')`;

/**
 * Services such as Supabase grant every new table to the roles of a public data API, so those grants are revoked. Such
 * an API logs in as one user and then switches role, so the policy keeps it out even if it is granted the tables again.
 */
const PROTECT = `
  DO $$ DECLARE exposed regclass; api name; BEGIN
    FOREACH exposed IN ARRAY ARRAY(${EXPOSED}) LOOP
      EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', exposed);
      EXECUTE format('DROP POLICY IF EXISTS tills ON %s', exposed);
      EXECUTE format('CREATE POLICY tills ON %s USING (current_user = session_user)', exposed);
      EXECUTE format('REVOKE ALL ON %s FROM PUBLIC', exposed);
      FOR api IN SELECT rolname FROM pg_roles
        WHERE rolname IN ('anon', 'anonymous', 'authenticated', 'service_role') AND rolname <> current_user LOOP
        EXECUTE format('REVOKE ALL ON %s FROM %I', exposed, api);
      END LOOP;
    END LOOP;
  END $$`;

/** The lock stops two tills from changing the tables at once. */
function withAdvisoryLock(statements: string): string {
  return `BEGIN; SELECT pg_advisory_xact_lock(hashtext('tillbook')); ${statements}; COMMIT`;
}

/** Creates the tables of a new hub, or upgrades a hub of format 1. */
const UPGRADE = withAdvisoryLock(`${SCHEMA}; ${PROTECT}`);

export interface ChainRow {
  till: string;
  head: number;
  hash: string;
  closed_by: string | null;
  last_contact: Date | null;
  fetched: number;
  /** How many of the entries in this till's erasure record it has also erased on the hub. */
  erased: number;
}

/** Except on loopback, the server's certificate is verified unless the address says `sslmode=disable`. */
export function clientOptions({ url, certificate }: HubAddress): pg.ClientConfig {
  const [parsed] = candidateUrls(url);
  const mode = parsed.searchParams.get('sslmode');
  const isPlain =
    mode === 'disable' || (mode === null && certificate === '' && LOOPBACK.includes(parsed.hostname));
  return {
    host: parsed.hostname.replace(/^\[|\]$/g, ''),
    port: Number(parsed.port || 5432),
    user: decoded(parsed.username),
    password: decoded(parsed.password),
    database: decoded(parsed.pathname.slice(1)),
    ssl: !isPlain && { rejectUnauthorized: true, ca: certificate || undefined, host: parsed.hostname },
    connectionTimeoutMillis: TIME_LIMIT,
    query_timeout: 6 * TIME_LIMIT,
    keepAlive: true,
  };
}

/** The hub's tables, over one connection. Every write is one statement, so none can be left half done. */
export class HubDatabase {
  private constructor(private readonly client: pg.Client) {}

  static async open(
    address: HubAddress,
    on: { notified(this: void, from: string): void; disconnected(this: void): void },
  ): Promise<HubDatabase> {
    const client = new pg.Client(clientOptions(address));
    client.on('error', on.disconnected).on('notification', ({ payload }) => on.notified(payload ?? ''));
    try {
      await client.connect();
      const hub = new HubDatabase(client);
      const [known] = await hub.rows<{ name: string | null }>(
        `SELECT to_regclass('tillbook_hub')::text AS name`,
      );
      if (!known?.name) await client.query(UPGRADE);
      else if ((await hub.rows(EXPOSED)).length > 0) await client.query(withAdvisoryLock(PROTECT));
      await client.query(`LISTEN ${CHANNEL}`);
      return hub;
    } catch (error) {
      void client.end().catch(() => undefined);
      throw error;
    }
  }

  close(): void {
    this.client.end().catch(() => undefined);
  }

  async chains(): Promise<ChainRow[]> {
    const [hub] = await this.rows<{ format: number }>('SELECT format FROM tillbook_hub');
    if (!hub || hub.format > HUB_FORMAT) throw new HostFault('hubNewer');
    if (hub.format < HUB_FORMAT) await this.client.query(UPGRADE);
    return this.rows('SELECT till, head, hash, closed_by, last_contact, fetched, erased FROM tillbook_tills');
  }

  async register(till: string): Promise<void> {
    await this.rows('INSERT INTO tillbook_tills (till) VALUES ($1) ON CONFLICT DO NOTHING', [till]);
  }

  /**
   * Appends lines to a till's journal if it still ends at `from`. The row lock serialises concurrent writers.
   * A closed till cannot append, but other tills may still upload their copies of its entries.
   */
  async push(sender: string, till: string, from: Head, to: Head, lines: readonly string[]): Promise<boolean> {
    const added = await this.rows(
      `WITH moved AS (
         UPDATE tillbook_tills SET head = $4, hash = $5
         WHERE till = $1 AND head = $2 AND hash = $3 AND (closed_by IS NULL OR till <> $7) RETURNING till),
       stored AS (
         INSERT INTO tillbook_entries (till, sequence, line)
         SELECT moved.till, $2 + place, line FROM moved, unnest($6::text[]) WITH ORDINALITY AS given (line, place))
       SELECT pg_notify('${CHANNEL}', $7) FROM moved`,
      [till, from.sequence, from.hash, to.sequence, to.hash, lines, sender],
    );
    return added.length > 0;
  }

  async pull(till: string, after: number, limit: number): Promise<string[]> {
    const rows = await this.rows<{ line: string }>(
      'SELECT line FROM tillbook_entries WHERE till = $1 AND sequence > $2 ORDER BY sequence LIMIT $3',
      [till, after, limit],
    );
    return rows.map(({ line }) => line);
  }

  /** Replaces a line, unless another till has changed it since it was read. */
  async replace(till: string, sequence: number, from: string, to: string): Promise<boolean> {
    const replaced = await this.rows(
      'UPDATE tillbook_entries SET line = $4 WHERE till = $1 AND sequence = $2 AND line = $3 RETURNING till',
      [till, sequence, from, to],
    );
    return replaced.length > 0;
  }

  async noteErased(till: string, count: number): Promise<void> {
    await this.rows('UPDATE tillbook_tills SET erased = $2 WHERE till = $1', [till, count]);
  }

  /** Records that the till is online, and returns and deletes the requests that are waiting for it. */
  heartbeat(till: string, fetched: number): Promise<{ subject: string; asker: string }[]> {
    return this.rows(
      `WITH seen AS (UPDATE tillbook_tills SET last_contact = now(), fetched = $2 WHERE till = $1),
       taken AS (DELETE FROM tillbook_requests WHERE holder = $1 RETURNING subject, asker, at)
       SELECT subject, asker FROM taken WHERE at > now() - interval '${OFFLINE_AFTER_SECONDS} seconds'`,
      [till, fetched],
    );
  }

  async ask(asker: string, holder: string, subject: string): Promise<boolean> {
    const asked = await this.rows(
      `WITH asked AS (
         INSERT INTO tillbook_requests (holder, subject, asker)
         SELECT till, $2, $3 FROM tillbook_tills WHERE till = $1 AND last_contact > now() - interval '${OFFLINE_AFTER_SECONDS} seconds' RETURNING 1)
       SELECT pg_notify('${CHANNEL}', $3) FROM asked`,
      [holder, subject, asker],
    );
    return asked.length > 0;
  }

  async reservePrefix(till: string, prefix: string): Promise<boolean> {
    try {
      await this.rows(
        'INSERT INTO tillbook_tills (till, prefix) VALUES ($1, $2) ON CONFLICT (till) DO UPDATE SET prefix = $2',
        [till, prefix],
      );
      return true;
    } catch (error) {
      if (errorCode(error) === '23505') return false;
      throw error;
    }
  }

  /** Both rows are locked, so two tills cannot close each other, nor both close a third. */
  async closeTill(till: string, closer: string): Promise<boolean> {
    const closed = await this.rows(
      `WITH locked AS (SELECT till, closed_by FROM tillbook_tills WHERE till IN ($1, $2) ORDER BY till FOR UPDATE)
       UPDATE tillbook_tills SET closed_by = $2
       WHERE till = $1 AND NOT EXISTS (SELECT 1 FROM locked WHERE closed_by IS NOT NULL AND NOT (till = $1 AND closed_by = $2)) RETURNING till`,
      [till, closer],
    );
    return closed.length > 0;
  }

  async rows<Row extends object>(text: string, values: unknown[] = []): Promise<Row[]> {
    return (await this.client.query<Row>(text, values)).rows;
  }
}
