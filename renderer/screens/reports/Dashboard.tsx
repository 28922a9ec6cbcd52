import { SimpleGrid } from '@mantine/core';
import { sumBy } from '@shared/money/money';
import { found } from '@shared/refusal';
import { type Day, addDays } from '@shared/time/days';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { countLowStock } from '../../books/queries/catalogue';
import { readDebtors, readSales } from '../../books/queries/reports';
import { countToShip, listCodHolders } from '../../books/queries/shipping';
import { Detail, Stat } from '../../controls/Figures';
import { Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { BackupWarning } from '../backups/BackupWarning';
import { UnsentWarning } from '../eInvoices/UnsentWarning';
import { TaxWarnings } from '../tax/TaxWarnings';
import { Overuse } from '../tills/Overuse';
import { ChartOf, ReportRows } from './ReportView';
import type { ReportTable } from './report';
import { REPORTS } from './reports';

const DAYS_CHARTED = 30;

export function Dashboard({ today }: { today: Day }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const figures = useLiveQuery(async () => {
    const range = { from: today, to: today };
    return {
      sales: await readSales(books.db, shop.mode, range),
      days: await REPORTS.day(session, { from: addDays(today, 1 - DAYS_CHARTED), to: today }),
      products: await REPORTS.product(session, range),
      tenders: await REPORTS.tender(session, range),
      owed: sumBy(await readDebtors(books.db, shop), ({ total }) => total),
      held: sumBy(await listCodHolders(books.db, shop.mode), ({ held }) => held),
      toShip: await countToShip(books.db, shop.mode),
      low: await countLowStock(books.db),
    };
  }, [session, today]);
  if (!figures) return null;

  const { sales, days, products, tenders } = figures;
  const brief = (title: string, table: ReportTable): ReactElement => (
    <Section title={title}>
      {table.rows.length > 0 ? (
        <ReportRows most={5} table={{ ...table, columns: [found(table.columns[0]), table.charted] }} />
      ) : (
        <Detail>{t('reports.nothingToday')}</Detail>
      )}
    </Section>
  );

  return (
    <>
      <BackupWarning />
      <Overuse />
      <UnsentWarning onlyTrouble />
      <TaxWarnings hasLink today={today} />
      <SimpleGrid cols={{ base: 3, lg: 6 }} spacing="xs">
        <Stat label={t('reports.netToday')}>{formats.money(sales.net)}</Stat>
        <Stat label={t('shifts.invoices')}>{sales.invoices}</Stat>
        <Stat label={t('reports.owed')}>{formats.money(figures.owed)}</Stat>
        <Stat label={t('reports.codHeld')}>{formats.money(figures.held)}</Stat>
        <Stat label={t('shipping.lists.toShip')}>{figures.toShip}</Stat>
        <Stat label={t('reports.lowStock')}>{figures.low}</Stat>
      </SimpleGrid>
      {days.rows.length > 0 && (
        <Section title={t('reports.lastDays', { days: DAYS_CHARTED })}>
          <ChartOf table={days} />
        </Section>
      )}
      <SimpleGrid cols={{ base: 1, lg: 2 }} spacing="sm" style={{ alignItems: 'start' }}>
        {brief(t('reports.bestToday'), products)}
        {brief(t('reports.tendersToday'), tenders)}
      </SimpleGrid>
    </>
  );
}
