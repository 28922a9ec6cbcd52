import type { Minor } from '@shared/money/money';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { closeShift, moveCash, openShift } from '../../books/commands/shifts';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { AmountField } from '../../controls/NumberFields';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { showShiftReport } from './report';

export type Step = 'open' | 'paidIn' | 'paidOut' | 'close';

const AMOUNT_FIELDS = { open: 'float', paidIn: 'amount', paidOut: 'amount', close: 'counted' } as const;

function CashDialog({ step, onClose }: { step: Step; onClose: () => void }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books } = session;
  const [typed, setTyped] = useState<Minor | null>(null);
  const [text, setText] = useState('');
  const submit = async (once: { id: string }): Promise<void> => {
    const amount = typed ?? Number.NaN;
    if (step === 'open') await books.run(openShift, { float: typed ?? 0 }, once);
    else if (step === 'close')
      await showShiftReport(
        session,
        (await books.run(closeShift, { counted: amount, note: text }, once)).shiftId,
      );
    else await books.run(moveCash, { direction: step, amount, reason: text }, once);
  };
  return (
    <FormDialog
      title={t(`shifts.${step}`)}
      size={420}
      submitLabel={t(`shifts.${step}`)}
      onSubmit={submit}
      onClose={onClose}
    >
      <AmountField
        data-autofocus
        size="md"
        label={t(`fields.${AMOUNT_FIELDS[step]}`)}
        value={typed}
        onChange={setTyped}
      />
      {step !== 'open' && (
        <TextField
          label={t(step === 'close' ? 'fields.note' : 'fields.reason')}
          value={text}
          onChange={setText}
        />
      )}
    </FormDialog>
  );
}

export function showCashDialog(step: Step): void {
  openDialog((close) => <CashDialog step={step} onClose={close} />);
}
