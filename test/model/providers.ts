import { recordRefund, recordReversals } from '@renderer/books/commands/gatewayRefunds';
import { recordPayment, requestLink } from '@renderer/books/commands/gateways';
import { moveRefund } from '@renderer/books/commands/payments';
import { recordTransfers } from '@renderer/books/commands/transfers';
import { transferMemo } from '@shared/payments/vietqr';
import { owedOn } from './paper';

const SYSTEM = { type: 'system' };

/** What the gateway and the bank report, which may be long after it was asked for. */
export function providerActions(shop) {
  const { roll, pick, rows, paper, run, some } = shop;
  const order = (fits) => some('orders', fits);
  return {
    askGateway() {
      const [type, { id }] = roll(2)
        ? ['order', order((row) => owedOn(rows, row) > 0)]
        : ['dueInvoice', some('dueInvoices', ({ status }) => status === 'due')];
      return run(requestLink, { subject: { type, id }, provider: 'stripe' });
    },
    async gatewayPays() {
      const { id, amount, currency } = some('gatewayPayments', ({ state }) => state === 'waiting');
      const money = { amount, currency, mode: 'live', vendorChargeId: id };
      await run(
        recordPayment,
        { paymentId: id, report: { state: 'done', vendorId: id, url: '', reason: '', money } },
        SYSTEM,
      );
      paper.takeIn('gateway', amount);
    },
    settleRefund() {
      const {
        orderId,
        id: refundId,
        provider,
      } = some('refunds', ({ status }) => status === 'pending' || status === 'processing');
      const status = pick(['processing', 'completed', 'completed', 'failed']);
      return provider
        ? run(
            recordRefund,
            { orderId, refundId, report: { status, vendorRefundId: refundId, reason: '' } },
            SYSTEM,
          )
        : run(moveRefund, { orderId, refundId, status });
    },
    async transferArrives() {
      const { id } = some(pick(['orders', 'dueInvoices']));
      // An odd sum, so that it is never taken for one that staff have already recorded.
      const [vendorId, amount] = [`T${rows.entries}`, pick([4001, 70_001]) + 2 * rows.entries];
      const transfer = {
        vendorId,
        amount,
        receivedAt: shop.at(),
        content: transferMemo(id),
        bankReference: '',
      };
      await run(recordTransfers, { mode: 'live', transfers: [transfer] }, SYSTEM);
      if (rows.get('transfers', `live|${vendorId}`).state === 'matched') paper.takeIn('bank', amount);
    },
    async disputeLost() {
      const isWhole = ({ id, orderId }) =>
        rows.of('refunds', orderId).every(({ chargeId }) => chargeId !== id);
      const charge = some(
        'transactions',
        (row) => row.provider === 'stripe' && row.type === 'charge' && isWhole(row),
      );
      const { vendorChargeId, total: amount } = charge;
      const reversal = {
        kind: 'dispute',
        status: 'completed',
        vendorRefundId: `D${rows.entries}`,
        reference: '',
        vendorChargeId,
        amount,
      };
      shop.step.who = 'nobody';
      await run(recordReversals, { mode: 'live', reversals: [reversal] }, SYSTEM);
    },
  };
}
