import { Stack, Tabs } from '@mantine/core';
import { Refusal, found } from '@shared/refusal';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { PickOne } from '../../controls/Choice';
import { ExportMenu } from '../../controls/ExportButton';
import { Page } from '../../controls/Page';
import { RangeFields, rangePresets } from '../../controls/RangeFields';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useToday } from '../../controls/useToday';
import type { Exported } from '../../spreadsheets/saving';
import { tillChoices } from '../tills/hubStatus';
import { Dashboard } from './Dashboard';
import { ReportView, reportCells } from './ReportView';
import { REPORTS, type ReportName } from './reports';

const NAMES = Object.keys(REPORTS) as ReportName[];

export default function ReportsScreen({ id }: { id?: string }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { shop, tills } = session;
  const [prefix, setPrefix] = useState<string | null>(null);
  const choices = tillChoices(tills);
  const today = useToday();
  const [range, setRange] = useState(rangePresets(today).month);
  const name = NAMES.find((candidate) => candidate === id);
  const isBackwards = range.from > range.to;
  const report = useLiveQuery(async () => {
    if (!name || isBackwards) return null;
    const ids = tills.filter((till) => till.prefix === prefix).map((till) => till.id);
    const filter = { ...range, tills: prefix && name !== 'recurring' ? ids : undefined };
    return { name, table: await REPORTS[name](session, filter) };
  }, [session, name, range, prefix]);
  const exported = (): Exported => ({
    name: `${name}-${range.from}-${range.to}`,
    rows: reportCells(found(report).table, shop.currency),
  });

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
      {name !== 'debts' && <RangeFields today={today} value={range} onChange={setRange} />}
      <ExportMenu disabled={!report} content={exported} />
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
