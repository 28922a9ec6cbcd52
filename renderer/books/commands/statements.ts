import { type Ruling, bookRow, expectedFrom, figuresOf, judgeRow } from '@shared/cod/bookRow';
import { DECISIONS, type Decision } from '@shared/cod/decisions';
import {
  type CodQuestion,
  type Doubt,
  MAX_STATEMENT_ROWS,
  type StatementRow,
  netOf,
  statementId,
  statementRowSchema,
} from '@shared/cod/statement';
import { idSchema, optionalText } from '@shared/input';
import type { Minor } from '@shared/money/money';
import type { OrderFile, Pieces } from '@shared/orders/order';
import { piecesSchema } from '@shared/refunds/request';
import { Refusal, found } from '@shared/refusal';
import { type Shipment, liveShipment, sentShipment } from '@shared/shipping/shipment';
import { type Moment, newFact } from '@shared/shop/moment';
import { shopDay } from '@shared/time/days';
import { z } from 'zod';
import { guarded } from '../db/command';
import type { Ledger } from '../db/ledger';
import { findParcel, shipmentTracked } from '../queries/shipping';
import { changeOrder } from './orderFile';

async function parcelOf({ tables }: Ledger, row: StatementRow): Promise<Shipment | undefined> {
  const byTracking = await shipmentTracked(tables, row.tracking);
  const byOrder = row.order === '' ? undefined : (await findParcel(tables, row.order))?.shipment;
  // If the tracking number and the order number point to different parcels, the row matches neither.
  if (byOrder && row.tracking !== '' && byOrder.trackingNumber !== '' && byOrder.id !== byTracking?.id)
    return undefined;
  return byTracking ?? byOrder;
}

/** The reason, if any, that a row needs a person's decision regardless of its order's state. */
function doubtOnItsFace(row: StatementRow, shipment: Shipment | undefined, isSecond: boolean): Doubt | null {
  if (row.outcome === 'total') return 'total';
  if (row.statedNet !== undefined) return 'doesNotAddUp';
  if (!shipment) return row.tracking + row.order === '' ? 'noParcel' : 'unknown';
  return isSecond && row.collected > 0 ? 'repeated' : null;
}

export interface StatementResult {
  wasKnown: boolean;
  matched: number;
  questions: number;
  /** The rows that wait for a decision. */
  waiting: { row: number; doubt: Doubt }[];
  /** The sums of the rows that were booked. */
  collected: Minor;
  compensation: Minor;
  fees: Minor;
}

/** With no carrier, a row may be about any carrier's parcel. */
export const importStatement = guarded(
  'settings',
  'importStatement',
  z.object({
    carrierId: idSchema.nullable(),
    fileName: optionalText(300),
    rows: z.array(statementRowSchema).min(1).max(MAX_STATEMENT_ROWS),
  }),
  async (ledger, { carrierId, fileName, rows }): Promise<StatementResult> => {
    const moment = await ledger.moment();
    const { mode } = moment.shop;
    if (carrierId !== null) found(await ledger.tables.carriers.get(carrierId));
    const id = statementId(mode, carrierId, rows);
    const booked = { matched: 0, collected: 0, compensation: 0, fees: 0 };
    if (await ledger.tables.statements.get(id))
      return { wasKnown: true, questions: 0, waiting: [], ...booked };

    const book = async (orderId: string, row: StatementRow): Promise<Doubt | null> => {
      const { ruling } = await changeOrder(ledger, orderId, (file) => {
        const judged = judgeRow(file, row);
        return {
          ruling: judged,
          file: typeof judged === 'string' ? file : bookRow(file, row, judged, moment),
        };
      });
      if (typeof ruling === 'string') return ruling;
      const { collected, compensation, fee } = figuresOf(row, ruling);
      booked.matched += 1;
      booked.collected += collected;
      booked.compensation += compensation;
      booked.fees += fee;
      return null;
    };

    const paidFor = new Set<string | undefined>();
    const questions: CodQuestion[] = [];
    for (const row of rows.toSorted((a, b) => a.row - b.row)) {
      const named = await parcelOf(ledger, row);
      const isOwn = carrierId === null || (named?.carrierId ?? carrierId) === carrierId;
      const shipment = named?.mode === mode && isOwn ? named : undefined;
      const doubt =
        doubtOnItsFace(row, shipment, paidFor.has(shipment?.id)) ??
        (await book(found(shipment).orderId, row));
      if (row.collected > 0) paidFor.add(shipment?.id);
      if (!doubt) continue;
      questions.push({
        ...newFact(moment),
        ...row,
        orderId: shipment?.orderId ?? null,
        orderNumber: shipment?.orderNumber ?? '',
        expected: shipment ? expectedFrom(shipment) : 0,
        mode,
        carrierId,
        fileName,
        doubt,
        isOpen: true,
      });
    }
    await ledger.put('codQuestions', questions);
    await ledger.put('statements', [{ ...newFact(moment), id, carrierId, fileName, rows: rows.length }]);
    const waiting = questions.map(({ row, doubt }) => ({ row, doubt }));
    return { wasKnown: false, questions: questions.length, waiting, ...booked };
  },
);

type AboutParcel = Exclude<Decision, 'charge' | 'ignore'>;

function rulingFor(file: OrderFile, question: CodQuestion, decision: AboutParcel, lines: Pieces[]): Ruling {
  if (decision === 'partial') return { as: 'partial', lines };
  if (decision === 'refused' || decision === 'returned') return { as: 'refused' };
  const isLost = liveShipment(file)?.stage === 'lost';
  if (decision === 'lost' || (isLost && decision === 'accept' && question.doubt !== 'repeated'))
    return { as: 'lost' };
  if (isLost) return { as: 'adjustment' };
  if (decision === 'carrierOwes') return { as: 'paid', shortOf: 'carrier' };
  const isShort = question.doubt === 'short' || question.doubt === 'partial';
  return { as: 'paid', shortOf: isShort ? 'customer' : null };
}

/** Books a questioned row on its order. If the decision supplies the row's parcel or figures, a new doubt may reopen it. */
function decide(
  file: OrderFile,
  question: CodQuestion,
  { decision, lines }: { decision: AboutParcel; lines: Pieces[] },
  moment: Moment,
): { file: OrderFile; reopened: CodQuestion | null } {
  const { statedNet, doubt } = question;
  if (statedNet !== undefined || doubt === 'unknown' || doubt === 'noParcel') {
    const gap = statedNet === undefined ? 0 : netOf(question) - statedNet;
    const unpaid = decision === 'carrierOwes' ? Math.max(0, gap) : 0;
    const row = { ...question, fee: question.fee + gap - unpaid, statedNet: undefined };
    const ruling = judgeRow(file, row);
    if (typeof ruling !== 'string')
      return { file: bookRow(file, row, ruling, moment, unpaid), reopened: null };
    if (unpaid > 0) throw new Refusal('badStatement', { context: 'twoDoubts' });
    const { id: orderId, number: orderNumber } = file.order;
    const expected = expectedFrom(found(liveShipment(file)));
    return { file, reopened: { ...row, orderId, orderNumber, expected, doubt: ruling } };
  }
  const ruling = rulingFor(file, question, decision, lines);
  // Money for a parcel that is known to be lost is compensation, whichever column it is in.
  const asLost = ruling.as === 'adjustment' && sentShipment(file).stage === 'lost';
  const row = {
    ...question,
    ...(decision === 'returned' && { collected: 0 }),
    ...(asLost && figuresOf(question, { as: 'lost' })),
  };
  return { file: bookRow(file, row, ruling, moment), reopened: null };
}

export const decideQuestion = guarded(
  'settings',
  'decideQuestion',
  z.object({
    questionId: idSchema,
    decision: z.enum(DECISIONS),
    /** The order or tracking number that an unknown row belongs to. */
    code: optionalText(100).default(''),
    /** For a partial delivery, the goods that come back. */
    lines: piecesSchema.default([]),
  }),
  async (ledger, { questionId, decision, code, lines }): Promise<{ isOpen: boolean }> => {
    const question = found(await ledger.tables.codQuestions.get(questionId));
    if (!question.isOpen) throw new Refusal('alreadyResolved');
    const { mode, carrierId, statedNet, outcome } = question;
    let reopened: CodQuestion | null = null;
    if (decision === 'charge') {
      const moment = await ledger.moment();
      const fee = outcome === 'total' ? question.fee : 0 - (statedNet ?? netOf(question));
      const day = shopDay(moment.at, moment.shop.timeZone);
      await ledger.put('carrierCharges', [{ ...newFact(moment), mode, day, carrierId, fee }]);
    } else if (decision !== 'ignore') {
      const orderId = question.orderId ?? (await findParcel(ledger.tables, code))?.shipment?.orderId;
      if (!orderId || outcome === 'total') throw new Refusal('parcelUnknown', { code });
      ({ reopened } = await changeOrder(ledger, orderId, (file, moment) => {
        if (file.order.mode !== mode) throw new Refusal('parcelUnknown', { code });
        return decide(file, question, { decision, lines }, moment);
      }));
    }
    await ledger.put('codQuestions', [reopened ?? { ...question, isOpen: false }]);
    return { isOpen: reopened !== null };
  },
);
