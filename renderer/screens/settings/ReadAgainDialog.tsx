import { Refusal } from '@shared/refusal';
import { type Day, addDays } from '@shared/time/days';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { DayField } from '../../controls/DayField';
import { FormDialog } from '../../controls/Dialog';
import { Hint } from '../../controls/Page';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useToday } from '../../controls/useToday';
import { readTransfersAgain } from '../../outbox/readAgain';

export function ReadAgainDialog(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const today = useToday();
  const [from, setFrom] = useState<Day | null>(addDays(today, -7));
  const [read, setRead] = useState(0);
  const submit = async (): Promise<void> => {
    if (!from) throw new Refusal('invalid', { field: 'readFrom', problem: 'required' });
    notify(t('connections.readAgainDone', await readTransfersAgain(books, from, setRead)));
  };
  return (
    <FormDialog
      isQuestion
      title={t('connections.readAgainTitle')}
      submitLabel={t('connections.readAgain')}
      onSubmit={submit}
    >
      <Hint>{t('connections.readAgainHint')}</Hint>
      <DayField label={t('fields.readFrom')} maxDate={today} value={from} onChange={setFrom} />
      {read > 0 && <Hint>{t('connections.readSoFar', { read })}</Hint>}
    </FormDialog>
  );
}
