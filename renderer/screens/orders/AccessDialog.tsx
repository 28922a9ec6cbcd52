import { Group, Text } from '@mantine/core';
import { awaitsAccess } from '@shared/orders/move';
import type { OrderFile } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { giveAccess } from '../../books/commands/orders';
import { DayField } from '../../controls/DayField';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';

function AccessDialog({ file, itemId }: { file: OrderFile; itemId?: string }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [grants, setGrants] = useState(() =>
    file.items
      .filter((item) => (itemId ? item.id === itemId : awaitsAccess(item)))
      .map((item) => ({
        itemId: item.id,
        name: goodsName(item),
        secret: '',
        expiresOn: null,
        ...item.access,
      })),
  );
  return (
    <FormDialog
      title={t('orders.giveAccess')}
      size={620}
      onSubmit={(once) => books.run(giveAccess, { orderId: file.order.id, grants }, once)}
    >
      <Text size="sm">{t('orders.giveAccessHint')}</Text>
      {grants.map((grant, index) => (
        <Group key={grant.itemId} align="flex-end" gap="xs" wrap="nowrap">
          <TextField
            flex={1}
            data-autofocus
            label={grant.name}
            placeholder={t('fields.secret')}
            value={grant.secret}
            onChange={(secret) => setGrants(grants.with(index, { ...grant, secret }))}
          />
          <DayField
            label={t('fields.expiresOn')}
            value={grant.expiresOn}
            onChange={(expiresOn) => setGrants(grants.with(index, { ...grant, expiresOn }))}
          />
        </Group>
      ))}
    </FormDialog>
  );
}

/** Asks for the links or keys of all digital items that lack one. With `itemId`, it replaces that item's. */
export function showAccessDialog(file: OrderFile, itemId?: string): void {
  openDialog(<AccessDialog file={file} itemId={itemId} />);
}
