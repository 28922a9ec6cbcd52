import { Alert, Group, Stack, Text } from '@mantine/core';
import type { Minor } from '@shared/money/money';
import { BANKS, memoFor, transferMemo, vietQrAccount, vietQrPayload } from '@shared/payments/vietqr';
import type { Mode } from '@shared/shop/shop';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Detail } from '../../controls/Figures';
import { QrCode } from '../../controls/QrCode';
import { useSession } from '../../controls/session';
import { useFastPolling, useOutbox } from '../../controls/useOutbox';

export function TransferCode({
  orderId,
  amount,
  mode,
}: {
  orderId: string;
  amount: Minor;
  mode: Mode;
}): ReactElement | null {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const account = vietQrAccount(shop);
  const isWatched = useOutbox().connections.some(
    (connection) => connection.provider === 'sepay' && connection.mode === mode && !connection.isLocked,
  );
  useFastPolling(`transfers|${mode}`);
  if (!account) return shop.currency === 'VND' ? <Alert p="xs">{t('pay.noBankAccount')}</Alert> : null;
  if (!(amount > 0)) return null;
  const memo = transferMemo(orderId);
  return (
    <Group wrap="nowrap" className="panel" p={8}>
      <QrCode text={vietQrPayload(account, amount, memo)} label="VietQR" size={188} />
      <Stack gap={2}>
        <Text fw={650} fz="lg">
          {formats.money(amount)}
        </Text>
        <Text size="sm">
          {BANKS[account.bin] ?? account.bin} · {account.accountNumber}
        </Text>
        <Text size="sm">{account.holder}</Text>
        <Detail>
          {t('pay.memo')}: {memoFor(account, memo)}
        </Detail>
        {isWatched && (
          <Text size="sm" mt={6}>
            {t('pay.watching')}
          </Text>
        )}
      </Stack>
    </Group>
  );
}
