import { type Day, addDays } from '@shared/time/days';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { DayRange } from '../books/queries/reports';
import { PickOne } from './Choice';
import { DayField } from './DayField';

export function rangePresets(
  today: Day,
): Record<'today' | 'week' | 'month' | 'lastMonth' | 'year', DayRange> {
  const endOfLastMonth = addDays(`${today.slice(0, 8)}01`, -1);
  return {
    today: { from: today, to: today },
    week: { from: addDays(today, -6), to: today },
    month: { from: `${today.slice(0, 8)}01`, to: today },
    lastMonth: { from: `${endOfLastMonth.slice(0, 8)}01`, to: endOfLastMonth },
    year: { from: `${today.slice(0, 5)}01-01`, to: today },
  };
}

interface RangeFieldsProps {
  today: Day;
  value: DayRange;
  onChange: (range: DayRange) => void;
}

export function RangeFields({ today, value: range, onChange }: RangeFieldsProps): ReactElement {
  const { t } = useTranslation();
  const ranges = rangePresets(today);
  const names = Object.keys(ranges) as (keyof typeof ranges)[];
  return (
    <>
      <PickOne
        aria-label={t('reports.range')}
        none={t('reports.ranges.custom')}
        options={names.map((value) => ({ value, label: t(`reports.ranges.${value}`) }))}
        value={names.find((preset) => ranges[preset].from === range.from && ranges[preset].to === range.to)}
        onChange={(preset) => preset && onChange(ranges[preset])}
      />
      <DayField
        w={120}
        aria-label={t('fields.from')}
        value={range.from}
        onChange={(from) => from && onChange({ ...range, from })}
      />
      <DayField
        w={120}
        aria-label={t('fields.to')}
        error={range.from > range.to}
        value={range.to}
        onChange={(to) => to && onChange({ ...range, to })}
      />
    </>
  );
}
