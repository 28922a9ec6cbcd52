import { DAY, SECOND } from '@shared/online/timing';
import { transferMemo } from '@shared/payments/vietqr';
import { addDays } from '@shared/time/days';
import { free, refusal } from '@test/support/books';
import { openOnlineShop } from '@test/support/online';
import { expect, test } from 'vitest';
import { summaryForApi } from '../api/replies';
import { assignTransfer, claimInbox, ignoreOtherAccounts } from '../books/commands/transfers';
import { newId } from '../books/db/ids';
import { lists } from '../books/db/indexes';
import { allIn } from '../books/queries/lists';
import { confirmationText } from '../documents/confirmation';
import { readTransfersAgain } from './readAgain';

async function awaiting(options = { rest: 'transfer' }) {
  const shop = await openOnlineShop(['sepay']);
  const { orderId } = await shop.sell([free(250_000)], options);
  const arrive = async (...transfer) => {
    await shop.at('sepay').transfer(...transfer);
    await shop.later();
  };
  const inbox = () => allIn(shop.db.transfers, lists.open('test'));
  return { shop, orderId, arrive, inbox, memo: transferMemo(orderId) };
}

test.each([
  ['as sent', (memo) => memo],
  [
    'in lower case, amid the bank’s words',
    (memo) => `MBVCB.5512.${memo.toLowerCase()}.CT tu 0071 NGUYEN THI LAN`,
  ],
  ['broken up', (memo) => `IBFT ${memo.slice(0, 5)} ${memo.slice(5, 9)}-${memo.slice(9)}123456`],
])('a memo %s pays its order, once', async (_name, rewrite) => {
  const { shop, orderId, arrive, memo } = await awaiting();
  await shop.at('sepay').failNext('loseReply');
  await arrive(250_000, rewrite(memo));
  await shop.later();
  await shop.db.local.clear();
  await shop.later();
  expect(await shop.figures(orderId)).toMatchObject({ paid: 250_000, balance: 0 });
});

test('too little and then too much show as balances', async () => {
  const { shop, orderId, arrive, memo } = await awaiting();
  await arrive(200_000, memo);
  expect((await shop.figures(orderId)).balance).toBe(50_000);
  await arrive(60_000, memo);
  expect((await shop.figures(orderId)).balance).toBe(-10_000);
  expect(await shop.alerts()).toEqual(['overpaid']);
});

test.each([false, true])(
  'a transfer that staff recorded (unverified: %s) is not counted twice',
  async (unverified) => {
    const { shop, orderId, arrive, inbox, memo } = await awaiting({
      rest: 'transfer',
      tenders: [{ method: 'bank_transfer', amount: 250_000, unverified }],
    });
    await arrive(240_000, memo);
    await arrive(250_000, memo);
    expect(await shop.figures(orderId)).toMatchObject({ paid: 250_000, balance: 0 });
    expect(await inbox()).toMatchObject([{ amount: 240_000 }]);
  },
);

test('a transfer with no memo waits to be assigned, and so does one into another account', async () => {
  const { shop, orderId, arrive, inbox, memo } = await awaiting();
  await shop.at('sepay').link('MB', '999');
  await arrive(250_000, memo, '999');
  await claimInbox(shop.books);
  expect(await inbox()).toMatchObject([{ otherAccount: '999' }]);
  await arrive(250_000, 'chi Lan tra tien');
  await ignoreOtherAccounts(shop.books, 'test');
  const [{ id: transferId }, other] = await inbox();
  expect([other, (await shop.figures(orderId)).paid]).toEqual([undefined, 0]);

  const assign = () => shop.run(assignTransfer, { transferId, subject: { type: 'order', id: orderId } });
  await assign();
  await expect(assign()).rejects.toMatchObject(refusal('alreadyResolved'));
  expect([await inbox(), (await shop.figures(orderId)).paid]).toEqual([[], 250_000]);
});

test('a transfer that comes before its order is rung up is claimed by it, and long lists are read whole', async () => {
  const { shop, arrive, inbox } = await awaiting();
  const id = newId();
  for (let index = 0; index < 120; index += 1) await shop.at('sepay').transfer(1000, 'other');
  await arrive(90_000, transferMemo(id));
  await shop.later(2 * SECOND);
  expect(await shop.sell([free(90_000)], { rest: 'transfer' }, { id })).toMatchObject({ balance: 0 });
  expect(await inbox()).toHaveLength(120);
});

test('a buyer who copies the memo from the chat text is seen at VietinBank', async () => {
  const bankAccount = { bin: '970415', accountNumber: '1088' };
  const shop = await openOnlineShop(['sepay'], { bankAccount, language: 'en' });
  await shop.at('sepay').link('VietinBank', '1088');
  const { orderId } = await shop.sell([free(250_000)], { rest: 'transfer' });
  const [file, settings] = [await shop.file(orderId), await shop.db.shop.get('shop')];
  const memo = /Memo: (.*)/.exec(confirmationText(file, settings))[1];
  expect(summaryForApi(file.order, settings).transferMemo).toBe(memo);
  expect(await shop.at('sepay').transfer(250_000, transferMemo(orderId), '1088')).toBe(false);
  await shop.at('sepay').transfer(250_000, memo, '1088');
  await shop.later();
  expect((await shop.figures(orderId)).paid).toBe(250_000);
});

test('reading again books what went to a mistyped virtual account or came before the connection, once', async () => {
  const { shop, orderId, arrive, inbox, memo } = await awaiting();
  await shop.at('sepay').link('OCB', '777', ['SEP777']);
  await shop.at('clock').advance(-3 * DAY);
  await shop.at('sepay').transfer(50_000, memo, 'SEP777');
  await shop.at('clock').advance(3 * DAY);
  await arrive(150_000, memo, 'SEP777');
  expect(await inbox()).toMatchObject([{ amount: 150_000, otherAccount: 'SEP777' }]);

  await shop.connect('sepay', { accountNumber: 'SEP777' });
  await arrive(50_000, memo, 'SEP777');
  expect((await shop.figures(orderId)).paid).toBe(50_000);
  const from = addDays(shop.now().slice(0, 10), -5);
  expect(await readTransfersAgain(shop.books, from)).toEqual({ read: 3, added: 2 });
  expect(await readTransfersAgain(shop.books, from)).toEqual({ read: 3, added: 0 });
  expect([await inbox(), (await shop.figures(orderId)).paid]).toEqual([[], 250_000]);
});

test('locked keys hold their jobs, and once entered again lose neither a job nor a transfer', async () => {
  const { shop, orderId, arrive, memo } = await awaiting();
  await shop.connect('momo');
  await shop.sync();
  await shop.lockKeys();
  const linked = await shop.order('momo', 90_000);
  await arrive(250_000, memo);
  await shop.later();
  expect([await shop.jobs(), (await shop.figures(orderId)).paid]).toEqual([['link waiting'], 0]);

  for (const provider of ['sepay', 'momo']) await shop.connect(provider);
  await shop.later();
  expect([(await shop.latest(linked)).state, (await shop.figures(orderId)).paid]).toEqual(['open', 250_000]);
});
