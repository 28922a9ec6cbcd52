import { SimpleGrid } from '@mantine/core';
import type { Minor } from '@shared/money/money';
import type { SupplierMoney } from '@shared/purchasing/supplier';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { paySupplier, saveSupplier } from '../../books/commands/suppliers';
import { newId } from '../../books/db/ids';
import type { SupplierWithDebt } from '../../books/queries/purchases';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField } from '../../controls/NumberFields';
import { Warning } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { MethodField } from './MethodField';
import { NO_SUPPLIER } from './sheet';

function SupplierDialog({ saved }: { saved?: SupplierWithDebt }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [draft, bind] = useDraft(
    () => saved ?? { ...NO_SUPPLIER, id: newId(), note: '', opening: 0, debt: 0, bought: 0 },
  );
  const openingDebt = draft.opening === (saved?.opening ?? 0) ? null : draft.opening;
  return (
    <FormDialog
      title={saved?.name ?? t('purchases.addSupplier')}
      onSubmit={(once) => books.run(saveSupplier, { ...draft, openingDebt }, once)}
    >
      <TextField data-autofocus label={t('fields.name')} {...bind('name')} />
      <SimpleGrid cols={2} spacing="sm">
        <TextField label={t('fields.phone')} {...bind('phone')} />
        <TextField label={t('fields.taxCode')} {...bind('taxCode')} />
      </SimpleGrid>
      <TextField label={t('fields.address')} {...bind('address')} />
      <TextField label={t('fields.note')} {...bind('note')} />
      <AmountField
        label={t('fields.openingDebt')}
        description={t('purchases.openingDebtHint')}
        {...bind('opening', 0)}
      />
    </FormDialog>
  );
}

export function showSupplierDialog(saved?: SupplierWithDebt): void {
  openDialog(<SupplierDialog saved={saved} />);
}

interface PayProps {
  supplier: SupplierWithDebt;
  type: 'payment' | 'refund';
}

function PayDialog({ supplier: { id, name, debt }, type }: PayProps): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const due: Minor = Math.max(0, type === 'payment' ? debt : -debt);
  const [draft, bind, change] = useDraft<SupplierMoney & { note: string }>({
    amount: due,
    method: 'cash',
    usesDrawer: true,
    note: '',
  });
  const after = debt + (type === 'payment' ? -1 : 1) * (draft.amount || 0);
  return (
    <FormDialog
      title={`${t(`purchases.money.${type}`)}: ${name}`}
      size={420}
      onSubmit={(once) => books.run(paySupplier, { ...draft, supplierId: id, type }, once)}
    >
      <AmountField data-autofocus size="lg" label={t('fields.amount')} {...bind('amount', 0)} />
      <MethodField value={draft} onChange={change} />
      <TextField label={t('fields.note')} {...bind('note')} />
      {type === 'payment' && after < 0 ? (
        <Warning>{t('purchases.overpaid', { amount: formats.money(-after) })}</Warning>
      ) : (
        <Figure
          label={t(after < 0 ? 'purchases.owedToUs' : 'purchases.debtAfter')}
          amount={Math.abs(after)}
        />
      )}
    </FormDialog>
  );
}

export function showPayDialog(supplier: SupplierWithDebt, type: PayProps['type']): void {
  openDialog(<PayDialog supplier={supplier} type={type} />);
}
