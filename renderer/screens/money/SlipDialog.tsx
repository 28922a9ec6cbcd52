import { SimpleGrid } from '@mantine/core';
import type { Transfer } from '@shared/payments/transfer';
import { BANK_ACCOUNT, type MoneyAccount } from '@shared/postings/accounts';
import type { SlipPurpose, SlipRequest } from '@shared/postings/slip';
import { activeTills, drawerOf } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { create } from 'zustand';
import { bookBankLine } from '../../books/commands/bankStatements';
import { bookSlip } from '../../books/commands/slips';
import { listMoneyAccounts } from '../../books/queries/postings';
import { Choice } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { FormDialog } from '../../controls/Dialog';
import { SelectField, TextField } from '../../controls/Fields';
import { AmountField } from '../../controls/NumberFields';
import { Hint } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';
import { CategoryField } from './CategoryField';
import { useAccountNames } from './accountNames';

type Side = 'in' | 'out' | 'transfer';

const PURPOSES: Record<Side, [SlipPurpose, ...SlipPurpose[]]> = {
  out: ['expense', 'ownerOut', 'tax'],
  in: ['income', 'ownerIn'],
  transfer: ['transfer'],
};

/** The account that the cash book shows, which a new slip starts with. Null for this till's drawer. */
export const useShownAccount = create<{ account: MoneyAccount | null }>(() => ({ account: null }));

/** With `line`, the slip books that line of a bank statement. */
function SlipDialog({ side, line }: { side: Side; line?: Transfer }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, till, tills } = useSession();
  const nameOf = useAccountNames();
  const drawer = `drawer:${drawerOf(till)}` as const;
  const othersDrawers = activeTills(tills).flatMap((other) =>
    other.id === till.id ? [] : [`drawer:${drawerOf(other)}`],
  );
  const listed = useQuery(listMoneyAccounts, shop) ?? [];
  const accounts = listed
    .filter(({ account, fund }) => !fund?.isClosed && !othersDrawers.includes(account))
    .map(({ account }) => ({ value: account, label: nameOf(account) }));
  const [draft, bind, change] = useDraft((): SlipRequest => {
    const shown = useShownAccount.getState().account;
    const account = line ? BANK_ACCOUNT : shown && !othersDrawers.includes(shown) ? shown : drawer;
    return {
      purpose: PURPOSES[side][0],
      account,
      to: account === BANK_ACCOUNT ? drawer : BANK_ACCOUNT,
      amount: Math.abs(line?.amount ?? 0),
      fee: 0,
      category: '',
      party: '',
      note: line?.content.slice(0, 200) ?? '',
      day: shopDay(line?.receivedAt ?? new Date().toISOString(), shop.timeZone),
    };
  });
  const { purpose } = draft;
  const isTransfer = purpose === 'transfer';
  const purposes = line ? [...PURPOSES[side], 'transfer' as const] : PURPOSES[side];
  const choose = (next: SlipPurpose): void => {
    const isIntoBank = next === 'transfer' && side === 'in';
    change({
      purpose: next,
      ...(line && { account: isIntoBank ? drawer : BANK_ACCOUNT, to: isIntoBank ? BANK_ACCOUNT : drawer }),
    });
  };
  const save = async (once: { id: string }): Promise<void> => {
    const { number } = await (line
      ? books.run(bookBankLine, { ...draft, transferId: line.id }, once)
      : books.run(bookSlip, draft, once));
    notify(t('money.booked', { number }));
  };
  return (
    <FormDialog title={t(`money.sides.${side}`)} size={560} onSubmit={save}>
      {purposes.length > 1 && (
        <Choice
          hideLabel
          label={t('fields.purpose')}
          options={purposes}
          labelOf={(option) => t(`money.purposes.${option}`)}
          value={purpose}
          onChange={choose}
        />
      )}
      <SimpleGrid cols={2} spacing="sm">
        <AmountField data-autofocus label={t('fields.amount')} {...bind('amount', 0)} />
        {(purpose === 'expense' || purpose === 'income') && (
          <CategoryField kind={purpose} {...bind('category')} />
        )}
        {isTransfer && <AmountField label={t('money.transferFee')} {...bind('fee', 0)} />}
        <SelectField
          label={t(isTransfer ? 'money.fromAccount' : 'fields.account')}
          data={accounts}
          {...bind('account')}
          onChange={(account) => change({ account, ...(account === draft.to && { to: draft.account }) })}
        />
        {isTransfer ? (
          <SelectField<MoneyAccount>
            label={t('money.toAccount')}
            data={accounts}
            value={draft.to ?? undefined}
            onChange={(to) => change({ to })}
          />
        ) : (
          <TextField
            label={t(`money.parties.${side === 'in' ? 'receiptSlip' : 'paymentSlip'}`)}
            {...bind('party')}
          />
        )}
        <TextField label={t('fields.note')} {...bind('note')} />
        <DayField label={t('fields.day')} {...bind('day')} />
      </SimpleGrid>
      <Hint>{t(`money.hints.${purpose}`)}</Hint>
    </FormDialog>
  );
}

export function showSlipDialog(side: Side, line?: Transfer): void {
  openDialog(<SlipDialog side={side} line={line} />);
}
