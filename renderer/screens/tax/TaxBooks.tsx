import { Button, Group, Stack } from '@mantine/core';
import { Refusal } from '@shared/refusal';
import type { Taxpayer } from '@shared/tax/taxpayer';
import { type Day, addDays, quarterStart } from '@shared/time/days';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DayRange } from '../../books/queries/reports';
import { PickOne } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { ExportMenu } from '../../controls/ExportButton';
import { SelectField } from '../../controls/Fields';
import { Detail } from '../../controls/Figures';
import { LongRows } from '../../controls/LongRows';
import { Section } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { useSlowQuery } from '../../controls/useSlowQuery';
import { useToday } from '../../controls/useToday';
import { type BookRow, FORMS, type Form } from '../../documents/taxBooks/book';
import { REQUIRED_FORMS, readTaxBook, taxBookPaper, taxBookRows } from '../../documents/taxBooks/taxBook';
import { SettingsForm } from '../settings/ShopSettings';
import { TaxWarnings } from './TaxWarnings';
import { TaxpayerKinds } from './TaxpayerFields';

/** The quarter of a day, or one that is some quarters before it. */
function quarterOf(day: Day, back = 0): DayRange {
  const from = quarterStart(day);
  return back > 0
    ? quarterOf(addDays(from, -1), back - 1)
    : { from, to: addDays(`${addDays(from, 95).slice(0, 8)}01`, -1) };
}

function Period({
  today,
  value,
  onChange,
}: {
  today: Day;
  value: DayRange;
  onChange: (range: DayRange) => void;
}): ReactElement {
  const { t } = useTranslation();
  const presets = [
    ...[0, 1, 2, 3].map((back) => {
      const range = quarterOf(today, back);
      return {
        range,
        label: t('tax.quarter', { number: Number(range.to.slice(5, 7)) / 3, year: range.to.slice(0, 4) }),
      };
    }),
    ...[0, 1].map((back) => {
      const year = Number(today.slice(0, 4)) - back;
      return { range: { from: `${year}-01-01`, to: `${year}-12-31` }, label: t('tax.year', { year }) };
    }),
  ];
  return (
    <>
      <PickOne
        aria-label={t('reports.range')}
        none={t('reports.ranges.custom')}
        options={presets.map(({ label }) => ({ value: label, label }))}
        value={presets.find(({ range }) => range.from === value.from && range.to === value.to)?.label}
        onChange={(chosen) => onChange(presets.find(({ label }) => label === chosen)?.range ?? value)}
      />
      {(['from', 'to'] as const).map((end) => (
        <DayField
          key={end}
          w={108}
          aria-label={t(`fields.${end}`)}
          value={value[end]}
          onChange={(day) => day && onChange({ ...value, [end]: day })}
        />
      ))}
    </>
  );
}

function Books({ taxpayer }: { taxpayer: Taxpayer }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const today = useToday();
  const [range, setRange] = useState(() => quarterOf(today));
  const required = REQUIRED_FORMS[taxpayer.kind];
  const [form, setForm] = useState<Form>(required[0] ?? 'S1a');
  const isBackwards = range.from > range.to;
  const isBad = isBackwards || range.from.slice(0, 4) !== range.to.slice(0, 4);
  const { value: book, isStale } = useSlowQuery(
    useCallback(
      async () => (isBad ? null : readTaxBook(books, shop, taxpayer, form, range)),
      [books, shop, taxpayer, form, range, isBad],
    ),
  );
  const optionOf = (value: Form): { value: Form; label: string } => ({
    value,
    label: t(`tax.formNames.${value}`),
  });
  const isOurs = (name: Form): boolean => name === 'worksheet' || required.includes(name);

  return (
    <>
      <Group gap="xs">
        <SelectField<Form>
          aria-label={t('tax.book')}
          flex="1 1 150px"
          maw={290}
          data={[
            { group: t('tax.yourBooks'), items: FORMS.filter(isOurs).map(optionOf) },
            { group: t('tax.otherBooks'), items: FORMS.filter((name) => !isOurs(name)).map(optionOf) },
          ]}
          value={form}
          onChange={setForm}
        />
        <Period today={today} value={range} onChange={setRange} />
        <Button ml="auto" variant="default" onClick={() => go('settings', 'tax')}>
          {t('screens.settings')}
        </Button>
        <ExportMenu
          disabled={!book || isStale}
          content={() => ({ name: book?.name ?? '', rows: book ? taxBookRows(book) : [] })}
        />
        <Button disabled={!book || isStale} onClick={() => book && showDocument(taxBookPaper(book))}>
          {t('tax.pdf')}
        </Button>
      </Group>
      <TaxWarnings today={today} />
      {isBad && (
        <ErrorNote
          error={
            isBackwards
              ? new Refusal('invalid', { field: 'to', problem: 'beforeStart' })
              : new Refusal('taxPeriod')
          }
        />
      )}
      <div
        className="panel list-panel"
        tabIndex={0}
        aria-busy={isStale}
        role="region"
        aria-label={t('tax.book')}
      >
        {book && (
          <>
            <LongRows<BookRow>
              key={book.name}
              rows={book.rows}
              columns={book.columns.map(({ heading, isAmount }, at) => ({
                heading,
                isAmount,
                cell: ({ cells, isStrong }) =>
                  isStrong ? <b>{book.textOf(cells[at])}</b> : book.textOf(cells[at]),
              }))}
            />
            <Stack gap={2} p="sm">
              {book.notes.map((note) => (
                <Detail key={note}>{note}</Detail>
              ))}
            </Stack>
          </>
        )}
      </div>
    </>
  );
}

export function TaxBooks(): ReactElement {
  const { t } = useTranslation();
  const { taxpayer } = useSession().shop;
  if (taxpayer) return <Books taxpayer={taxpayer} />;
  return (
    <SettingsForm>
      {({ value, onChange }) => (
        <Section title={t('tax.whatKind')} hint={t('tax.whatKindHint')}>
          <TaxpayerKinds value={value.taxpayer?.kind} onChange={(kind) => onChange({ taxpayer: { kind } })} />
        </Section>
      )}
    </SettingsForm>
  );
}
