import { refundOrder } from '@renderer/books/commands/payments';
import { ringUpSale } from '@renderer/books/commands/sales';
import { newId } from '@renderer/books/db/ids';
import { paymentsOf } from '@renderer/books/queries/online';
import { Outbox } from '@renderer/outbox/Outbox';
import { MINUTE } from '@shared/online/timing';
import { balanceOf } from '@shared/orders/balance';
import { onTestFinished } from 'vitest';
import { commands } from 'vitest/browser';
import { free, openShop } from './books';

/** A test-mode shop whose host is connected to the simulators over HTTP, with an outbox on a clock of its own. */
export async function openOnlineShop(providers: string[], settings = {}) {
  const folder = newId();
  await commands.startSimulators(folder);
  onTestFinished(() => commands.stopSimulators(folder));
  const shop = await openShop({ mode: 'test', ...settings }, folder);
  const at = (provider) =>
    new Proxy(
      {},
      {
        get:
          (_, member) =>
          (...args) =>
            commands.simulate(folder, provider, member, args),
      },
    );
  const connect = async (provider, changes = {}, mode = 'test') =>
    shop.books.host('saveConnection', {
      book: 'shop',
      mode,
      provider,
      values: { ...(await at(provider).credentials()), ...changes },
    });
  for (const provider of providers) await connect(provider);

  // The till's clock moves only when a test says so.
  let time = Date.now();
  const now = () => time;
  let outbox = new Outbox(shop.books, now);
  const sync = async () => {
    await outbox.refresh();
    await outbox.drain();
  };
  const wait = async (milliseconds) => {
    time += milliseconds;
    await at('clock').advance(milliseconds);
  };
  const latest = async (subjectId) => (await paymentsOf(shop.db, subjectId)).at(-1);

  return Object.assign(shop, {
    at,
    connect,
    sync,
    wait,
    latest,
    now: () => new Date(now()).toISOString(),
    /** Lets time pass, for the till and the providers alike, and then syncs. */
    later: (milliseconds = 31 * MINUTE) => wait(milliseconds).then(sync),
    async reopen() {
      await shop.restart();
      outbox = new Outbox(shop.books, now);
    },
    /** Leaves the keys as the desktop app would, encrypted with a key that this host lacks. */
    async lockKeys() {
      const secrets = await commands.readInFolder(folder, 'secrets.json');
      await commands.writeInFolder(folder, 'secrets.json', secrets.replaceAll('"plain"', '"encrypted"'));
    },
    /** An unpaid order with a link asked for. */
    async order(provider, price, { savesCard = false, ...basket } = {}) {
      const input = {
        basket: { lines: [free(price)], ...basket },
        rest: 'later',
        gateway: { provider, savesCard },
      };
      return (await shop.run(ringUpSale, input)).orderId;
    },
    refund: (orderId, amount, type = 'amount') =>
      shop.run(refundOrder, { orderId, request: { type, amount } }),
    figures: async (orderId) => {
      const { order } = await shop.file(orderId);
      return {
        paid: order.paid,
        refunded: order.refunded,
        pending: order.refundPending,
        balance: balanceOf(order),
      };
    },
    alerts: async () => (await shop.db.alerts.toArray()).map(({ kind }) => kind).toSorted(),
    jobs: async () => (await shop.db.jobs.toArray()).map(({ task, state }) => `${task.kind} ${state}`),
  });
}
