import { Button, Group } from '@mantine/core';
import { balanceOf } from '@shared/orders/balance';
import type { Order } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { type BankAccount, transferMemo, vietQrAccount, vietQrPayload } from '@shared/payments/vietqr';
import { found } from '@shared/refusal';
import { IconCopy, IconQrcode } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readOrderFile } from '../../books/queries/orderFile';
import { copyQrCode, copyText } from '../../controls/clipboard';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { confirmationText, transferLines } from '../../documents/confirmation';
import { wordingFor } from '../../documents/wording';

/** Copies the order's confirmation, or its VietQR code, to paste back into the chat. */
export function CopyForChat({ order }: { order: Order }): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const attempt = useNotifyingAction();
  const account = vietQrAccount(shop);
  const due = balanceOf(order);
  if (isClosed(order.status)) return null;

  const copyConfirmation = async (): Promise<void> =>
    copyText(confirmationText(found(await readOrderFile(books.db, order.id)), shop));
  const copyCode = (to: BankAccount): Promise<void> => {
    const wording = wordingFor(shop);
    return copyQrCode(vietQrPayload(to, due, transferMemo(order.id)), [
      wording.money(due),
      ...transferLines(to, order.id, wording.t),
    ]);
  };

  return (
    <Group gap={6} mt={6}>
      <Button
        size="xs"
        variant="default"
        leftSection={<IconCopy size={14} />}
        onClick={() => attempt(copyConfirmation)}
      >
        {t('paste.copyConfirmation')}
      </Button>
      {account && due > 0 && (
        <Button
          size="xs"
          variant="default"
          leftSection={<IconQrcode size={14} />}
          onClick={() => attempt(() => copyCode(account))}
        >
          {t('paste.copyCode')}
        </Button>
      )}
    </Group>
  );
}
