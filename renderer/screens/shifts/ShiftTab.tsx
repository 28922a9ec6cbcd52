import { Button, SimpleGrid } from '@mantine/core';
import { type Shift, shiftReport } from '@shared/shifts/shift';
import { drawerOf } from '@shared/shop/shop';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging } from '../../books/queries/lists';
import { cashMovesOf, listShifts } from '../../books/queries/shifts';
import { readShiftCounts } from '../../books/queries/tallies';
import { Figure, Stat } from '../../controls/Figures';
import { ListTable } from '../../controls/ListTable';
import { Empty, Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { MoneyPage } from '../money/MoneyPage';
import { type Step, showCashDialog } from './CashDialog';
import { showShiftReport } from './report';

function Drawer({ shift: { id, float } }: { shift: Shift }): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const report = shiftReport(float, useQuery(readShiftCounts, id) ?? {});
  const moves = useQuery(cashMovesOf, id) ?? [];
  return (
    <>
      <SimpleGrid cols={6} spacing="xs">
        <Stat label={t('shifts.expected')}>{formats.money(report.expectedCash)}</Stat>
        {report.tenders.map(({ method, taken, refunded }) => (
          <Stat key={method} label={t('shifts.takenBy', { method: t(`methods.${method}`) })}>
            {formats.money(taken - refunded)}
          </Stat>
        ))}
      </SimpleGrid>
      {moves.length > 0 && (
        <Section title={t('shifts.moves')}>
          {moves.map((move) => (
            <Figure
              key={move.id}
              label={[formats.dateTime(move.at), move.supplierPaymentId && t('fields.supplier'), move.reason]
                .filter(Boolean)
                .join(' · ')}
              amount={move.direction === 'paidIn' ? move.amount : -move.amount}
            />
          ))}
        </Section>
      )}
    </>
  );
}

export function ShiftTab(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const drawer = drawerOf(session.till);
  const paged = usePaged(
    useCallback(
      (paging: Paging) => listShifts(books.db, drawer, shop.mode, paging),
      [books, drawer, shop.mode],
    ),
  );
  const attempt = useNotifyingAction();
  const current = paged.rows?.find(({ closing }) => !closing);
  const report = ({ id }: Shift): void => attempt(() => showShiftReport(session, id));
  const steps: Step[] = current ? ['paidIn', 'paidOut', 'close'] : ['open'];
  const actions = (
    <>
      {current && (
        <Button variant="default" onClick={() => report(current)}>
          {t('shifts.xReport')}
        </Button>
      )}
      {steps.map((step) => (
        <Button
          key={step}
          variant={step === steps.at(-1) ? undefined : 'default'}
          onClick={() => showCashDialog(step)}
        >
          {t(`shifts.${step}`)}
        </Button>
      ))}
    </>
  );
  return (
    <MoneyPage tab="shift" actions={paged.rows && actions}>
      {current && <Drawer shift={current} />}
      <ListTable
        paged={paged}
        onOpen={report}
        empty={<Empty title={t('shifts.empty')} hint={t('shifts.emptyHint')} />}
        columns={[
          { heading: t('money.tabs.shift'), cell: ({ sequence }) => t('shifts.number', { sequence }) },
          { heading: t('shifts.opened'), cell: ({ at }) => formats.dateTime(at) },
          { heading: t('shifts.closed'), cell: ({ closing }) => closing && formats.dateTime(closing.at) },
          { heading: t('fields.float'), isAmount: true, cell: ({ float }) => formats.money(float) },
          {
            heading: t('fields.counted'),
            isAmount: true,
            cell: ({ closing }) => closing && formats.money(closing.counted),
          },
          {
            heading: t('shifts.difference'),
            isAmount: true,
            cell: ({ closing }) => closing && formats.money(closing.counted - closing.report.expectedCash),
          },
        ]}
      />
    </MoneyPage>
  );
}
