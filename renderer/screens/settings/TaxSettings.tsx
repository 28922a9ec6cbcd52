import { type TaxClass, rateOn } from '@shared/tax/taxClass';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveTaxClass } from '../../books/commands/rates';
import { newId } from '../../books/db/ids';
import { DayField } from '../../controls/DayField';
import { TextField } from '../../controls/Fields';
import { NumberField } from '../../controls/NumberFields';
import { Repeated } from '../../controls/Repeated';
import { useSession } from '../../controls/session';
import { useToday } from '../../controls/useToday';
import { RateList } from './RateList';

export function TaxSettings(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const today = useToday();
  const percent = (rate: string | undefined): string =>
    rate === undefined ? '' : `${formats.number(rate)}%`;
  const blankRate = (): TaxClass['rates'][number] => ({ from: today, percent: '' });
  const nextChange = ({ rates }: TaxClass): string => {
    const next = rates.find(({ from }) => from > today);
    return next ? t('settings.rateFrom', { rate: percent(next.percent), date: formats.day(next.from) }) : '';
  };
  return (
    <RateList
      table="taxClasses"
      blank={() => ({ id: newId(), name: '', rates: [blankRate()] })}
      save={(row) => books.run(saveTaxClass, row)}
      columns={[
        { heading: t('fields.name'), cell: ({ name }) => name },
        { heading: t('settings.rateToday'), cell: (row) => percent(rateOn(row, today)) },
        { heading: t('settings.nextChange'), cell: nextChange },
      ]}
    >
      {(bind) => (
        <>
          <TextField data-autofocus label={t('fields.name')} {...bind('name')} />
          <Repeated {...bind('rates')} addLabel={t('settings.addRate')} blank={blankRate}>
            {(bindRate) => (
              <>
                <NumberField flex={1} label={t('fields.percent')} {...bindRate('percent', '')} />
                <DayField flex={1} label={t('fields.from')} {...bindRate('from', '')} />
              </>
            )}
          </Repeated>
        </>
      )}
    </RateList>
  );
}
