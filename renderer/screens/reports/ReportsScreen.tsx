import { Stack, Tabs } from '@mantine/core';
import { Refusal, found } from '@shared/refusal';
import { type Day, addDays, shopDay } from '@shared/time/days';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DayRange } from '../../books/queries/reports';
import { PickOne } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { ActionButton, ErrorNote } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { saveCsv } from '../../spreadsheets/csv';
import { tillChoices } from '../tills/hubStatus';
import { Dashboard } from './Dashboard';
import { ReportView, reportCells } from './ReportView';
import { REPORTS, type ReportName } from './reports';

const NAMES = Object.keys(REPORTS) as ReportName[];

function presets(today: Day): Record<'today' | 'week' | 'month' | 'lastMonth' | 'year', DayRange> {
  const endOfLastMonth = addDays(`${today.slice(0, 8)}01`, -1);
  return {
    today: { from: today, to: today },
    week: { from: addDays(today, -6), to: today },
    month: { from: `${today.slice(0, 8)}01`, to: today },
    lastMonth: { from: `${endOfLastMonth.slice(0, 8)}01`, to: endOfLastMonth },
    year: { from: `${today.slice(0, 5)}01-01`, to: today },
  };
}

export default function ReportsScreen({ id }: { id?: string }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { shop, tills } = session;
  const [prefix, setPrefix] = useState<string | null>(null);
  const choices = tillChoices(tills);
  const [today] = useState(() => shopDay(new Date().toISOString(), shop.timeZone));
  const ranges = presets(today);
  const [range, setRange] = useState(ranges.month);
  const name = NAMES.find((candidate) => candidate === id);
  const isBackwards = range.from > range.to;
  const report = useLiveQuery(async () => {
    if (!name || isBackwards) return null;
    const ids = tills.filter((till) => till.prefix === prefix).map((till) => till.id);
    const filter = { ...range, tills: prefix && name !== 'recurring' ? ids : undefined };
    return { name, table: await REPORTS[name](session, filter) };
  }, [session, name, range, prefix]);
  const save = (): Promise<void> =>
    saveCsv(`${name}-${range.from}-${range.to}`, reportCells(found(report).table, shop.currency));
  const names = Object.keys(ranges) as (keyof typeof ranges)[];

  const actions = name && (
    <>
      {choices.length > 1 && name !== 'debts' && name !== 'recurring' && (
        <PickOne
          aria-label={t('tills.till')}
          none={t('tills.all')}
          options={choices}
          value={prefix}
          onChange={setPrefix}
        />
      )}
      {name !== 'debts' && (
        <>
          <PickOne
            aria-label={t('reports.range')}
            none={t('reports.ranges.custom')}
            options={names.map((value) => ({ value, label: t(`reports.ranges.${value}`) }))}
            value={names.find(
              (preset) => ranges[preset].from === range.from && ranges[preset].to === range.to,
            )}
            onChange={(preset) => preset && setRange(ranges[preset])}
          />
          <DayField
            w={120}
            aria-label={t('fields.from')}
            value={range.from}
            onChange={(from) => from && setRange({ ...range, from })}
          />
          <DayField
            w={120}
            aria-label={t('fields.to')}
            error={isBackwards}
            value={range.to}
            onChange={(to) => to && setRange({ ...range, to })}
          />
        </>
      )}
      <ActionButton disabled={!report} action={save}>
        {t('common.export')}
      </ActionButton>
    </>
  );

  return (
    <Page title={t('screens.reports')} actions={actions}>
      <Tabs
        orientation="vertical"
        styles={{ tabLabel: { textAlign: 'start' } }}
        variant="pills"
        value={name ?? 'today'}
        onChange={(next) => go('reports', next ?? undefined)}
      >
        <Tabs.List w={170} flex="none" mr="sm">
          {(['today', ...NAMES] as const).map((tab) => (
            <Tabs.Tab key={tab} value={tab}>
              {t(`reports.names.${tab}`)}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={name ?? 'today'} miw={0}>
          <Stack gap="sm">
            {!name && <Dashboard today={today} />}
            {name && isBackwards && (
              <ErrorNote error={new Refusal('invalid', { field: 'to', problem: 'beforeStart' })} />
            )}
            {report && report.name === name && <ReportView {...report} />}
          </Stack>
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}
