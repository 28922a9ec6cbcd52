import type { Minor } from '@shared/money/money';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveFund, setOpeningBalance } from '../../books/commands/slips';
import { newId } from '../../books/db/ids';
import type { ListedAccount } from '../../books/queries/postings';
import { FormDialog } from '../../controls/Dialog';
import { CheckField, TextField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField } from '../../controls/NumberFields';
import { Hint } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { useSession } from '../../controls/session';
import { useShownAccount } from './SlipDialog';

interface AccountProps {
  listed: ListedAccount;
  name: string;
}

/** Adds a bank account, a wallet or a safe, or changes the one that is given. */
export function FundDialog({ listed, name = '' }: Partial<AccountProps>): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [draft, bind] = useDraft(() => ({
    id: listed?.account.slice('fund:'.length) ?? newId(),
    name,
    isClosed: listed?.fund?.isClosed ?? false,
    balance: 0,
  }));
  const save = async (once: { id: string }): Promise<void> => {
    await books.run(saveFund, draft, once);
    useShownAccount.setState({ account: draft.isClosed ? null : `fund:${draft.id}` });
  };
  return (
    <FormDialog title={name || t('money.addAccount')} size={420} onSubmit={save}>
      <TextField
        data-autofocus
        label={t('fields.name')}
        placeholder={t('money.accountHint')}
        {...bind('name')}
      />
      {!listed && <AmountField label={t('money.holdsNow')} {...bind('balance', 0)} />}
      {listed?.fund && draft.id !== 'bank' && (
        <CheckField label={t('money.isClosed')} {...bind('isClosed')} />
      )}
    </FormDialog>
  );
}

export function BalanceDialog({ listed: { account, balance }, name }: AccountProps): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [typed, setTyped] = useState<Minor | null>(null);
  return (
    <FormDialog
      title={`${t('money.openingBalance')}: ${name}`}
      size={440}
      onSubmit={(once) => books.run(setOpeningBalance, { account, balance: typed ?? Number.NaN }, once)}
    >
      <AmountField data-autofocus size="md" label={t('money.holdsNow')} value={typed} onChange={setTyped} />
      <Figure label={t('money.inBooks')} amount={balance} />
      <Hint>{t('money.openingHint')}</Hint>
    </FormDialog>
  );
}
