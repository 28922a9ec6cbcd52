import type { Connection, Provider } from '@shared/online/connection';
import { DAY, MINUTE, SECOND, pollDelay } from '@shared/online/timing';
import type { GatewayPayment } from '@shared/payments/gatewayPayment';
import type { Refund } from '@shared/refunds/refund';
import { found } from '@shared/refusal';
import type { Shipment } from '@shared/shipping/shipment';
import { recordTracking } from '../books/commands/booking';
import { recordRefund, recordReversals } from '../books/commands/gatewayRefunds';
import { recordPayment } from '../books/commands/gateways';
import { recordTransfers } from '../books/commands/transfers';
import { BY_SYSTEM, Books } from '../books/db/books';
import { readLocal, writeLocal } from '../books/db/local';
import { polledRows, jobsIn } from '../books/queries/online';
import { readRow, readShop } from '../books/queries/rows';
import { refundCall } from './jobs';
import type { Work } from './work';

/** MoMo does not say how long a link lasts. One still unpaid after this long is given up. */
const LINK_LIFE = 7 * DAY;
const BEGINNING = '2000-01-01T00:00:00.000Z';

function paymentPoll(books: Books, payment: GatewayPayment, now: number): Work {
  const { id: paymentId, provider, subject, vendorId, at, openedAt = at } = payment;
  const age = now - Date.parse(openedAt);
  return {
    key: paymentId,
    lane: subject.id,
    provider,
    mode: subject.mode,
    delay: pollDelay(age),
    fastDelay: 3 * SECOND,
    run: async (online) => {
      const { isWanted } = found(await readRow(books.db, 'gatewayPayments', paymentId));
      const report = await online('readPayment', { provider, vendorId, isWanted });
      const hasLapsed = report.state === 'open' && age > LINK_LIFE && provider === 'momo';
      if (report.state !== 'open' || hasLapsed)
        await books.run(
          recordPayment,
          { paymentId, report: hasLapsed ? { vendorId, state: 'closed' } : report },
          BY_SYSTEM,
        );
    },
  };
}

async function refundPoll(books: Books, refund: Refund, now: number): Promise<Work> {
  const { id: refundId, orderId } = refund;
  const provider = found(refund.provider);
  return {
    key: refundId,
    lane: orderId,
    provider,
    mode: found(await readRow(books.db, 'orders', orderId)).mode,
    delay: Math.max(MINUTE, pollDelay(now - Date.parse(refund.at))),
    run: async (online) => {
      const report = await online('findRefund', { provider, refund: await refundCall(books, refund) });
      if (report) await books.run(recordRefund, { orderId, refundId, report }, BY_SYSTEM);
    },
  };
}

function parcelPoll(books: Books, { id, orderId, mode, trackingNumber, booking }: Shipment): Work {
  const { provider, reference } = found(booking);
  return {
    key: id,
    lane: orderId,
    provider,
    mode,
    delay: 30 * MINUTE,
    run: async (online) => {
      const { stage, setback } = await online('trackParcel', { provider, trackingNumber });
      await books.run(recordTracking, { orderId, reference, stage, setback }, BY_SYSTEM);
    },
  };
}

function transferPoll(books: Books, { mode, since }: Connection): Work {
  const key = `transfers|${mode}`;
  const cursor = `cursor|${key}|${since}` as const;
  return {
    key,
    lane: key,
    provider: 'sepay',
    mode,
    delay: MINUTE,
    fastDelay: 2 * SECOND,
    run: async (online) => {
      const { transfers, last, hasMore } = await online('listTransfers', {
        after: (await readLocal(books.db, cursor)) ?? null,
        payTo: (await readShop(books.db)).bankAccount,
      });
      if (transfers.length > 0) await books.run(recordTransfers, { mode, transfers }, BY_SYSTEM);
      if (last) await writeLocal(books.db, cursor, last);
      return hasMore;
    },
  };
}

/**
 * Polls Stripe for refunds and disputes. Two requests every half hour are 2,880 a month, and Stripe allows at
 * least 10,000.
 */
function reversalPoll(books: Books, { mode }: Connection, now: number): Work {
  const key = `reversals|${mode}`;
  const cursor = `cursor|${key}` as const;
  return {
    key,
    lane: key,
    provider: 'stripe',
    mode,
    delay: 30 * MINUTE,
    run: async (online) => {
      // A refund is skipped if its payment is not in the books yet, so the cursor stays at the oldest open payment or job.
      const open = await polledRows(books.db, 'gatewayPayments');
      const waiting = await jobsIn(books.db, 'waiting');
      const [readUpTo = BEGINNING] = [
        new Date(now).toISOString(),
        ...[...open, ...waiting].map(({ at }) => at),
      ].toSorted();
      const reversals = await online('listReversals', {
        since: (await readLocal(books.db, cursor)) ?? BEGINNING,
      });
      await books.run(recordReversals, { mode, reversals }, BY_SYSTEM);
      await writeLocal(books.db, cursor, readUpTo);
    },
  };
}

/** Lists what to poll. A desktop has no public address for webhooks, so it has to ask the providers for changes. */
export async function pollWork(
  books: Books,
  connections: readonly Connection[],
  now: number,
): Promise<Work[]> {
  if (connections.length === 0) return [];
  const { db } = books;
  const [payments, refunds, shipments] = await Promise.all([
    polledRows(db, 'gatewayPayments'),
    polledRows(db, 'refunds'),
    polledRows(db, 'shipments'),
  ]);
  const to = (name: Provider): Connection[] => connections.filter(({ provider }) => provider === name);
  return [
    ...to('sepay').map((connection) => transferPoll(books, connection)),
    ...payments.map((payment) => paymentPoll(books, payment, now)),
    ...to('stripe').map((connection) => reversalPoll(books, connection, now)),
    // The reversal poll above already covers Stripe's refunds.
    ...(await Promise.all(
      refunds.filter(({ provider }) => provider !== 'stripe').map((refund) => refundPoll(books, refund, now)),
    )),
    ...shipments.map((shipment) => parcelPoll(books, shipment)),
    // Poll only the providers that this computer has API keys for. Another till may have the keys for the rest.
  ].filter((work) =>
    connections.some(({ provider, mode }) => provider === work.provider && mode === work.mode),
  );
}
