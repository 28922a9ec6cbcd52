import * as cod from '@shared/cod/cod';
import { bookDoorMoney } from '@shared/cod/doorMoney';
import {
  type CodQuestion,
  MAX_STATEMENT_ROWS,
  type StatementRow,
  doubtAbout,
  expectedFrom,
  statementId,
  statementRowSchema,
} from '@shared/cod/statement';
import { amountSchema, idSchema, optionalText } from '@shared/input';
import type { OrderFile } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import { shipOrder } from '@shared/shipping/ship';
import { type Shipment, codDue, codHeld, liveShipment } from '@shared/shipping/shipment';
import { type Moment, newFact } from '@shared/shop/moment';
import { z } from 'zod';
import { command, guarded } from '../db/command';
import type { Ledger } from '../db/ledger';
import { openShiftOf } from '../queries/shifts';
import { findParcel, shipmentTracked } from '../queries/shipping';
import { changeOrder } from './orderFile';
import { countInShift } from './shiftCounts';

/** With no amount, all that the label said. */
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

/** With no amount received, all that is held less the fee. Cash goes into the open shift's drawer. */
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
      if (shift) await countInShift(ledger, shift.id, [{ codCash: covers - fee }]);
      const file = cod.remitCod(before, { covers, fee }, moment);
      return { file: customerOwesRest ? bookDoorMoney(file, covers - held, moment) : file };
    }),
);

/**
 * Books a row. Whatever the carrier reports beyond what it is known to hold came from the customer. Of a row that is
 * short, `shortOf` says who owes the rest.
 */
function bookRow(
  before: OrderFile,
  { collected, fee }: StatementRow,
  moment: Moment,
  shortOf: 'customer' | 'carrier' | null = null,
): OrderFile {
  const prepared = found(liveShipment(before));
  // The carrier has had the parcel, whether or not anyone scanned it out.
  const file = prepared.stage === 'ready' && collected > 0 ? shipOrder(before, prepared, moment) : before;
  const shipment = found(liveShipment(file));
  const unbooked = collected - codHeld(shipment);
  const fromCustomer = { customer: unbooked, carrier: Math.max(codDue(shipment), unbooked) }[
    shortOf ?? 'customer'
  ];
  const paid =
    fromCustomer > 0
      ? cod.collectCod(file, fromCustomer, moment)
      : bookDoorMoney(file, shortOf === 'customer' ? fromCustomer : 0, moment);
  return cod.remitCod(paid, { covers: collected, fee }, moment);
}

async function parcelOf({ tables }: Ledger, row: StatementRow): Promise<Shipment | undefined> {
  const byTracking = await shipmentTracked(tables, row.tracking);
  const byOrder = row.order === '' ? undefined : (await findParcel(tables, row.order))?.shipment;
  // A row whose two numbers name different parcels names none.
  if (byOrder && row.tracking !== '' && byOrder.trackingNumber !== '' && byOrder.id !== byTracking?.id)
    return undefined;
  return byTracking ?? byOrder;
}

export const importStatement = guarded(
  'settings',
  'importStatement',
  z.object({
    carrierId: idSchema,
    fileName: optionalText(300),
    rows: z.array(statementRowSchema).min(1).max(MAX_STATEMENT_ROWS),
  }),
  async (ledger, { carrierId, fileName, rows }) => {
    const moment = await ledger.moment();
    const { mode } = moment.shop;
    found(await ledger.tables.carriers.get(carrierId));
    const id = statementId(mode, carrierId, rows);
    if (await ledger.tables.statements.get(id)) return { wasKnown: true, matched: 0, questions: 0 };

    const seen = new Set<string>();
    const questions: CodQuestion[] = [];
    for (const row of rows) {
      const named = await parcelOf(ledger, row);
      const shipment =
        named?.mode === mode && (named.carrierId ?? carrierId) === carrierId ? named : undefined;
      const doubt = doubtAbout(row, shipment, seen.has(shipment?.id ?? ''));
      if (shipment) seen.add(shipment.id);
      if (doubt) {
        const about = {
          orderId: shipment?.orderId ?? null,
          orderNumber: shipment?.orderNumber ?? '',
          expected: shipment ? expectedFrom(shipment) : 0,
        };
        questions.push({
          ...newFact(moment),
          ...row,
          ...about,
          mode,
          carrierId,
          fileName,
          doubt,
          isOpen: true,
        });
      } else {
        await changeOrder(ledger, found(shipment).orderId, (file) => ({ file: bookRow(file, row, moment) }));
      }
    }
    await ledger.put('codQuestions', questions);
    await ledger.put('statements', [{ ...newFact(moment), id, carrierId, fileName, rows: rows.length }]);
    return { wasKnown: false, matched: rows.length - questions.length, questions: questions.length };
  },
);

export const decideQuestion = guarded(
  'settings',
  'decideQuestion',
  z.object({
    questionId: idSchema,
    /** `accept` books the row as it stands. `carrierOwes` also counts the customer as having paid in full. */
    decision: z.enum(['accept', 'carrierOwes', 'ignore']),
    /** The order or tracking number that an unknown row belongs to. */
    code: optionalText(100).default(''),
  }),
  async (ledger, { questionId, decision, code }) => {
    const question = found(await ledger.tables.codQuestions.get(questionId));
    if (!question.isOpen) throw new Refusal('alreadyResolved');
    if (decision !== 'ignore') {
      const orderId = question.orderId ?? (await findParcel(ledger.tables, code))?.shipment?.orderId;
      if (!orderId) throw new Refusal('parcelUnknown', { code });
      await changeOrder(ledger, orderId, (file, moment) => {
        if (file.order.mode !== question.mode) throw new Refusal('parcelUnknown', { code });
        const shortOf =
          decision === 'carrierOwes' ? 'carrier' : question.doubt === 'short' ? 'customer' : null;
        return { file: bookRow(file, question, moment, shortOf) };
      });
    }
    await ledger.put('codQuestions', [{ ...question, isOpen: false }]);
  },
);
