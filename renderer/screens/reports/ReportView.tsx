import { Box, SimpleGrid } from '@mantine/core';
import { type Cell, figure } from '@shared/sheets/writeCsv';
import { type ReactElement, type ReactNode, Suspense, lazy, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { Detail, Stat } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { Empty, Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { type ReportRow, type ReportTable, plainValue, shownValue, totalRow } from './report';
import type { ReportName } from './reports';

const Chart = lazy(() => import('./Chart'));

/** The screen shows at most this many rows. The totals and the export still cover every row. */
const MAX_ROWS = 100;

/** If the default column is all zeros, the chart shows the first column that is not, and names it. */
export function ChartOf({ table }: { table: ReportTable }): ReactElement | null {
  const shown = useMemo(() => {
    const charted = [table.charted, ...table.columns].find((column) =>
      table.rows.some(({ measures }) => column.of(measures)),
    );
    return charted && { ...table, charted };
  }, [table]);
  if (!shown) return null;
  return (
    <>
      {shown.charted !== table.charted && <Detail>{shown.charted.heading}</Detail>}
      <Box h={190} mt="xs" flex="none" pos="relative">
        <Suspense>
          <Chart table={shown} />
        </Suspense>
      </Box>
    </>
  );
}

export function ReportRows({ table, most = MAX_ROWS }: { table: ReportTable; most?: number }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { heading, rows, columns } = table;
  const total = totalRow(table);
  const strongIf = (row: ReportRow, text: string): ReactNode => (row === total ? <b>{text}</b> : text);
  return (
    <>
      <RowsTable
        rows={[total, ...rows.slice(0, most)]}
        columns={[
          { heading, cell: (row) => strongIf(row, row.label) },
          ...columns.map(({ heading: name, kind, of }) => ({
            heading: name,
            isAmount: true,
            cell: (row: ReportRow) => strongIf(row, shownValue(of(row.measures), kind, session)),
          })),
        ]}
      />
      {rows.length > most && most === MAX_ROWS && (
        <Detail>{t('reports.cutShort', { shown: most, total: rows.length })}</Detail>
      )}
    </>
  );
}

export function reportCells(table: ReportTable, currency: string): Cell[][] {
  const { heading, rows, columns } = table;
  const line = ({ label, measures }: ReportRow): Cell[] => [
    label,
    ...columns.map(({ of, kind }) => {
      const value = of(measures);
      return value === null ? '' : figure(plainValue(value, kind, currency));
    }),
  ];
  return [[heading, ...columns.map((column) => column.heading)], ...rows.map(line), line(totalRow(table))];
}

export function ReportView({ name, table }: { name: ReportName; table: ReportTable }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  return (
    <>
      {table.stats && (
        <SimpleGrid cols={4} spacing="xs">
          {table.stats.map(({ label, kind, value }) => (
            <Stat key={label} label={label}>
              {shownValue(value, kind, session) || '—'}
            </Stat>
          ))}
        </SimpleGrid>
      )}
      <Section title={t(`reports.names.${name}`)}>
        <Detail>{t(`reports.notes.${name}`)}</Detail>
        {table.rows.length === 0 ? (
          <Empty title={t('reports.nothing')} />
        ) : (
          <>
            <ChartOf table={table} />
            <ReportRows table={table} />
          </>
        )}
      </Section>
    </>
  );
}
