import { Button, Group, Stack } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import type { Customer } from '@shared/customers/customer';
import { formatPhone, looksLikePhone } from '@shared/customers/phone';
import { debtOf } from '@shared/orders/tallies';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { findCustomers } from '../../books/queries/customers';
import { Dialog } from '../../controls/Dialog';
import { Detail } from '../../controls/Figures';
import { AddButton, Empty } from '../../controls/Page';
import { Picker, useHighlight } from '../../controls/Picker';
import { SearchBox } from '../../controls/SearchBox';
import { useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { usePaged } from '../../controls/usePaged';
import { showCustomerDialog } from './CustomerDialog';
import { useCounts } from './counts';

const SHOWN = 7;

interface CustomerPickerProps {
  title: string;
  exceptId?: string;
  canCreate?: boolean;
  onPick: (customerId: string) => void;
  onClear?: () => void;
}

function Finder({ exceptId, canCreate, onPick, onClear }: CustomerPickerProps): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const close = useClose();
  const [query, setQuery] = useState('');
  const find = useCallback(
    () => findCustomers(books, shop, query, { after: null, limit: SHOWN }),
    [books, shop, query],
  );
  const others = (customers: Customer[]): Customer[] => customers.filter(({ id }) => id !== exceptId);
  const paged = usePaged(find);
  const rows = paged.rows && others(paged.rows);
  const counts = useCounts(paged.rows);
  const owedBy = (id: string): number => debtOf(counts.get(id) ?? {});
  const highlight = useHighlight(rows?.length ?? 0, query);
  const attempt = useNotifyingAction();

  const then = (work: () => void): void => {
    close();
    work();
  };
  const create = (): void =>
    then(() => showCustomerDialog(looksLikePhone(query) ? { phones: [query] } : { name: query }, onPick));
  // Looked up afresh, since Enter can come before the list has caught up with the last digit.
  const enter = async (): Promise<void> => {
    const chosen = others((await find()).rows)[highlight.index];
    if (chosen) then(() => onPick(chosen.id));
    else if (canCreate) create();
  };

  return (
    <Stack gap="sm">
      <SearchBox
        data-autofocus
        size="md"
        placeholder={t('customers.search')}
        value={query}
        onChange={setQuery}
        onKeyDown={(event) => highlight.onKey(event, () => attempt(enter))}
      />
      {rows?.length === 0 && (
        <Empty title={t('customers.noMatch')} hint={canCreate ? t('customers.enterToAdd') : undefined} />
      )}
      <Picker
        rows={rows ?? []}
        isStale={paged.isStale}
        keyOf={({ id }) => id}
        highlight={highlight}
        onPick={({ id }) => then(() => onPick(id))}
      >
        {({ id, name, phones: [phone], addresses: [address] }) => (
          <>
            <div>
              <span style={{ fontWeight: 550 }}>{name}</span>
              <Detail>
                {[phone && formatPhone(phone, shop.country), address && addressLine(address, shop.country)]
                  .filter(Boolean)
                  .join(' · ')}
              </Detail>
            </div>
            {owedBy(id) > 0 && (
              <span className="amount">{t('customers.owes', { amount: formats.money(owedBy(id)) })}</span>
            )}
          </>
        )}
      </Picker>
      <Group justify="space-between">
        {canCreate && <AddButton minor label={t('customers.add')} onClick={create} />}
        {onClear && (
          <Button size="xs" variant="default" onClick={() => then(onClear)}>
            {t('common.walkIn')}
          </Button>
        )}
      </Group>
    </Stack>
  );
}

export function CustomerPicker(props: CustomerPickerProps): ReactElement {
  return (
    <Dialog title={props.title} size={580}>
      <Finder {...props} />
    </Dialog>
  );
}
