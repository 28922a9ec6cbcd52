import type { Minor } from '@shared/money/money';
import { shiftReport } from '@shared/shifts/shift';
import { drawerOf } from '@shared/shop/shop';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { closeShift, moveCash, openShift } from '../../books/commands/shifts';
import { readBalances } from '../../books/queries/postings';
import { openShiftOf } from '../../books/queries/shifts';
import { readShiftCounts } from '../../books/queries/tallies';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField } from '../../controls/NumberFields';
import { Hint } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { UnsentWarning } from '../eInvoices/UnsentWarning';
import { CategoryField } from '../money/CategoryField';
import { differenceKey, showShiftReport } from './report';

export type Step = 'open' | 'paidIn' | 'paidOut' | 'close';

const AMOUNT_FIELDS = { open: 'float', paidIn: 'amount', paidOut: 'amount', close: 'counted' } as const;

function CashDialog({ step }: { step: Step }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, till } = session;
  const [typed, setTyped] = useState<Minor | null>(null);
  const [text, setText] = useState('');
  const [category, setCategory] = useState('');
  const drawer = drawerOf(till);
  const expected = useLiveQuery(async () => {
    const shift = await openShiftOf(books.db, drawer, shop.mode);
    return shift
      ? shiftReport(shift.float, await readShiftCounts(books.db, shift.id)).expectedCash
      : ((await readBalances(books.db, shop)).get(`drawer:${drawer}`) ?? 0);
  }, [books, shop, drawer]);
  const difference =
    typed === null || Number.isNaN(typed) || expected === undefined ? null : typed - expected;
  const submit = async (once: { id: string }): Promise<void> => {
    const amount = typed ?? Number.NaN;
    // If the drawer should hold cash, an empty float is refused. Read as 0, it would book that cash as taken by the owner.
    if (step === 'open')
      await books.run(openShift, { float: (expected ?? 0) > 0 ? amount : (typed ?? 0) }, once);
    else if (step === 'close')
      await showShiftReport(
        session,
        (await books.run(closeShift, { counted: amount, note: text }, once)).shiftId,
      );
    else await books.run(moveCash, { direction: step, amount, reason: text, category }, once);
  };
  return (
    <FormDialog title={t(`shifts.${step}`)} size={420} submitLabel={t(`shifts.${step}`)} onSubmit={submit}>
      <AmountField
        data-autofocus
        size="md"
        label={t(`fields.${AMOUNT_FIELDS[step]}`)}
        value={typed}
        onChange={setTyped}
      />
      {step === 'close' && expected !== undefined && (
        <Figure label={t('shifts.expected')} amount={expected} />
      )}
      {step === 'close' && difference !== null && (
        <div role="status">
          <Figure strong label={t(differenceKey(difference))} amount={Math.abs(difference)} />
        </div>
      )}
      {step === 'close' && <UnsentWarning />}
      {step === 'open' && expected !== undefined && expected > 0 && (
        <Hint>{t('shifts.floatHint', { amount: session.formats.money(expected) })}</Hint>
      )}
      {step !== 'open' && (
        <TextField
          label={t(step === 'close' ? 'fields.note' : 'fields.reason')}
          value={text}
          onChange={setText}
        />
      )}
      {(step === 'paidIn' || step === 'paidOut') && (
        <CategoryField
          kind={step === 'paidIn' ? 'income' : 'expense'}
          description={t(`shifts.categoryHints.${step}`)}
          value={category}
          onChange={setCategory}
        />
      )}
    </FormDialog>
  );
}

export function showCashDialog(step: Step): void {
  openDialog(<CashDialog step={step} />);
}
