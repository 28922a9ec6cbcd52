import { Autocomplete, type AutocompleteProps } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readBalances } from '../../books/queries/postings';
import { ignoringAccents } from '../../controls/AddressFields';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';

/** Offers the categories that the shop has used, and then the usual ones. Any other can be typed. */
export function CategoryField({
  kind,
  ...props
}: AutocompleteProps & { kind: 'expense' | 'income' }): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const balances = useQuery(readBalances, shop);
  const used = [...(balances?.keys() ?? [])].flatMap((account) =>
    account.startsWith(`${kind}:`) ? [account.slice(kind.length + 1)] : [],
  );
  return (
    <Autocomplete
      label={t('money.category')}
      data={[...new Set([...used, ...t(`money.categories.${kind}`).split('; ')])]}
      filter={ignoringAccents}
      selectFirstOptionOnChange
      {...props}
    />
  );
}
