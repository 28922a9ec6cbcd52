import { PAPERS } from '@shared/host/preferences';
import { type Minor } from '@shared/money/money';
import { found } from '@shared/refusal';
import { shiftReport } from '@shared/shifts/shift';
import { readRow } from '../../books/queries/rows';
import { cashMovesOf } from '../../books/queries/shifts';
import { readShiftCounts } from '../../books/queries/tallies';
import { showDocument } from '../../controls/printing/showDocument';
import type { Session } from '../../controls/session';
import { listModel } from '../../documents/listModel';
import type { Figure } from '../../documents/pdf/model';
import { renderPdf } from '../../documents/renderPdf';
import { signedBy, wordingFor } from '../../documents/wording';

export function differenceKey(difference: Minor): 'shifts.short' | 'shifts.over' | 'shifts.difference' {
  return difference < 0 ? 'shifts.short' : difference > 0 ? 'shifts.over' : 'shifts.difference';
}

/** The X report of an open shift, or the Z report frozen when it closed. */
export async function showShiftReport({ books: { db }, shop }: Session, shiftId: string): Promise<void> {
  const { at, float, sequence, closing } = found(await readRow(db, 'shifts', shiftId));
  const report = closing?.report ?? shiftReport(float, await readShiftCounts(db, shiftId));
  const wording = wordingFor(shop);
  const { t, amount, money, dateTime } = wording;
  const moves = await cashMovesOf(db, shiftId);
  const figure = (name: 'gross' | 'returns' | 'tax' | 'float' | 'codCash'): Figure => ({
    label: t(`shifts.${name}`),
    value: amount(report[name]),
  });
  const heading = (label: string): Figure => ({ label, value: '', strong: true });
  const movesOf = (direction: 'paidIn' | 'paidOut', sign: number): Figure[] =>
    moves.flatMap((move) =>
      move.direction === direction
        ? [{ label: `${t(`shifts.${direction}`)}: ${move.reason}`, value: amount(sign * move.amount) }]
        : [],
    );
  const cash = report.tenders.find(({ method }) => method === 'cash');
  const difference = closing ? closing.counted - report.expectedCash : 0;
  const title = t(closing ? 'shifts.zReport' : 'shifts.xReport');
  const model = listModel(
    shop,
    wording,
    {
      title,
      number: t('shifts.number', { sequence }),
      facts: [
        { label: t('shifts.opened'), value: dateTime(at) },
        {
          label: t(closing ? 'shifts.closed' : 'common.date'),
          value: dateTime(closing?.at ?? new Date().toISOString()),
        },
      ],
      columns: [
        { heading: t('fields.method'), align: 'left' },
        ...[t('shifts.taken'), t('totals.refunded'), t('totals.total')].map((heading) => ({
          heading,
          share: 0.2,
          align: 'right' as const,
        })),
      ],
      sums: [
        heading(t('shifts.sales')),
        { label: t('shifts.invoices'), value: String(report.invoices) },
        ...(['gross', 'returns', 'tax'] as const).map(figure),
        heading(t('shifts.drawer')),
        figure('float'),
        { label: t('shifts.cashKept'), value: amount((cash?.taken ?? 0) - (cash?.refunded ?? 0)) },
        ...(report.codCash === 0 ? [] : [figure('codCash')]),
        ...movesOf('paidIn', 1),
        ...movesOf('paidOut', -1),
      ],
      total: { label: t('shifts.expected'), value: money(report.expectedCash) },
      settlement: closing
        ? [
            { label: t('fields.counted'), value: money(closing.counted) },
            {
              label: t(differenceKey(difference)),
              value: money(Math.abs(difference)),
              strong: true,
            },
          ]
        : [],
      signatures: closing ? signedBy(wording, t('shifts.signCashier'), t('shifts.signManager')) : undefined,
      notes: [
        closing?.note ?? '',
        closing?.head
          ? `${t('shifts.chainHead', { sequence: closing.head.sequence })} ${closing.head.hash.replace(/.{16}(?!$)/g, '$& ')}`
          : '',
      ].filter(Boolean),
    },
    report.tenders.map(({ method, taken, refunded }) => [
      t(`methods.${method}`),
      amount(taken),
      amount(refunded),
      amount(taken - refunded),
    ]),
  );
  showDocument({
    title,
    fileName: `shift-${sequence}.pdf`,
    papers: PAPERS,
    render: (paper) => renderPdf({ kind: 'document', model, paper }),
  });
}
