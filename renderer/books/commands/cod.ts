import * as cod from '@shared/cod/cod';
import { bookDoorMoney } from '@shared/cod/doorMoney';
import { amountSchema, idSchema, optionalText } from '@shared/input';
import { BANK_ACCOUNT } from '@shared/postings/accounts';
import { piecesSchema } from '@shared/refunds/request';
import { Refusal, found } from '@shared/refusal';
import * as door from '@shared/shipping/door';
import { codDue, codHeld, doorMoneyHeld, liveShipment, sentShipment } from '@shared/shipping/shipment';
import { z } from 'zod';
import { command } from '../db/command';
import { openShiftOf } from '../queries/shifts';
import { changeOrder } from './orderFile';
import { countInShift } from './shiftCounts';

/** Records cash on delivery as collected. With no amount, it collects all that is still due on the parcel. */
export const collectCod = command(
  'collectCod',
  z.object({ orderId: idSchema, amount: amountSchema.min(1).nullable().default(null) }),
  (ledger, { orderId, amount }) =>
    changeOrder(ledger, orderId, (file, moment) => {
      const shipment = liveShipment(file);
      const due = shipment ? codDue(shipment) : 0;
      if (due === 0) throw new Refusal('nothingToCollect');
      if (amount !== null && amount > due) throw new Refusal('paymentTooLarge', { amount: due });
      return { file: cod.collectCod(file, amount ?? due, moment) };
    }),
);

/** Records a carrier's payout, by default all that it holds less the fee. Cash goes into the open shift's drawer. */
export const remitCod = command(
  'remitCod',
  z.object({
    orderId: idSchema,
    received: amountSchema.nullable().default(null),
    fee: amountSchema.default(0),
    inCash: z.boolean(),
    /** The rest was never collected, so it is the customer's debt and not the carrier's. */
    customerOwesRest: z.boolean().default(false),
  }),
  (ledger, { orderId, received, fee, inCash, customerOwesRest }) =>
    changeOrder(ledger, orderId, async (before, moment) => {
      const held = codHeld(found(liveShipment(before)));
      if (held === 0) throw new Refusal('remittanceTooLarge', { amount: 0 });
      const covers = received === null ? held : received + fee;
      const shift = inCash ? await openShiftOf(ledger.tables, moment.drawer, before.order.mode) : null;
      if (shift) await countInShift(ledger, shift.id, [{ codCash: covers - fee, postedCod: covers - fee }]);
      const file = cod.remitCod(
        before,
        { covers, fee, account: inCash ? `drawer:${moment.drawer}` : BANK_ACCOUNT },
        moment,
      );
      return {
        file: customerOwesRest ? bookDoorMoney(file, -doorMoneyHeld(sentShipment(file)), moment) : file,
      };
    }),
);

/** `lines` are the goods that come back. With no amount, the buyer paid what was left to pay. */
export const deliverPart = command(
  'deliverPart',
  z.object({ orderId: idSchema, lines: piecesSchema, collected: amountSchema.nullable().default(null) }),
  (ledger, { orderId, lines, collected }) =>
    changeOrder(ledger, orderId, (file, moment) => ({
      file: door.deliverPart(file, lines, collected, moment),
    })),
);

/** `fee` is what the buyer paid the courier for the trip. */
export const refuseParcel = command(
  'refuseParcel',
  z.object({ orderId: idSchema, fee: amountSchema.default(0), reason: optionalText(300).default('') }),
  (ledger, { orderId, fee, reason }) =>
    changeOrder(ledger, orderId, (file, moment) => {
      const { stage, cod: money } = sentShipment(file);
      if (stage === 'lost') throw new Refusal('notOnTheWay');
      // Once the carrier has paid the shop, only its next statement can change the amount collected.
      if (money.remittedAt !== null && money.collected > 0) throw new Refusal('alreadyResolved');
      return { file: door.refuseParcel(file, fee, reason, moment) };
    }),
);

/** `compensation` is what the carrier is expected to pay. */
export const loseParcel = command(
  'loseParcel',
  z.object({ orderId: idSchema, compensation: amountSchema.default(0) }),
  (ledger, { orderId, compensation }) =>
    changeOrder(ledger, orderId, (file, moment) => ({ file: door.loseParcel(file, compensation, moment) })),
);
