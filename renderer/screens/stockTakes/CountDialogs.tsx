import { Progress } from '@mantine/core';
import { sumBy } from '@shared/money/money';
import type { StockTake } from '@shared/stock/stockTake';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { bookStockTake } from '../../books/commands/stockTakes';
import type { CountSheet } from '../../books/queries/stock';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { Figure, Labelled } from '../../controls/Figures';
import { Hint, Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { FileNotes } from '../stock/FileNotes';
import { useSignedIn } from '../staff/signedIn';
import { type CountFile, setCounts, track } from './counting';

export function totalsIn({ lines }: CountSheet): { differing: number; over: number; short: number } {
  return {
    differing: sumBy(lines, ({ difference }) => Number(difference !== '0')),
    over: sumBy(lines, ({ value }) => Math.max(0, value)),
    short: sumBy(lines, ({ value }) => Math.max(0, -value)),
  };
}

export function BookDialog({ sheet }: { sheet: CountSheet }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const seesCosts = useSignedIn().may('stock');
  const [done, setDone] = useState<number | null>(null);
  const { differing, over, short } = totalsIn(sheet);
  return (
    <FormDialog
      title={t('counts.book')}
      isQuestion
      submitLabel={t('counts.book')}
      onSubmit={() => bookStockTake(books, sheet, setDone)}
    >
      <Labelled label={t('counts.views.counted')}>{formats.count(sheet.lines.length)}</Labelled>
      <Labelled label={t('counts.views.differing')}>{formats.count(differing)}</Labelled>
      {seesCosts && (
        <>
          <Figure label={t('counts.over')} amount={over} />
          <Figure label={t('counts.short')} amount={0 - short} />
          <Figure strong label={t('counts.value')} amount={over - short} />
        </>
      )}
      {sheet.uncounted.length > 0 && (
        <Warning>{t('counts.uncountedStay', { count: sheet.uncounted.length })}</Warning>
      )}
      {done !== null && <Progress aria-label={t('catalogue.progress')} value={100 * done} />}
    </FormDialog>
  );
}

export function FileDialog({ take, file }: { take: StockTake; file: CountFile }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [when, setWhen] = useState<'now' | 'start'>('now');
  const record = async (): Promise<void> => {
    await track(books, file.matches);
    await setCounts(books, take, file.lines, when === 'start');
  };
  return (
    <FormDialog
      title={t('counts.fromFile')}
      size={560}
      isQuestion
      disabled={file.lines.length === 0}
      submitLabel={t('counts.takeFile', { count: file.lines.length })}
      onSubmit={record}
    >
      <FileNotes notes={file} />
      <Choice
        label={t('counts.when')}
        options={['now', 'start']}
        labelOf={(option) => t(`counts.whens.${option}`, { at: formats.dateTime(take.at) })}
        value={when}
        onChange={setWhen}
      />
      <Hint>{t('counts.fileHint')}</Hint>
    </FormDialog>
  );
}
