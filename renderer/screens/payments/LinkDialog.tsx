import { Button, Group, Stack, Text, ThemeIcon } from '@mantine/core';
import { type GatewayPayment, isUnsettled } from '@shared/payments/gatewayPayment';
import { IconCheck } from '@tabler/icons-react';
import { type ReactElement, useEffect, useEffectEvent } from 'react';
import { useTranslation } from 'react-i18next';
import { amountOwedOn, paymentsOf } from '../../books/queries/online';
import { Dialog } from '../../controls/Dialog';
import { Hint, Warning } from '../../controls/Page';
import { QrCode } from '../../controls/QrCode';
import { copyText } from '../../controls/clipboard';
import { openDialog, useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useFastPolling } from '../../controls/useOutbox';
import { useQuery } from '../../controls/useQuery';
import { SyncNotes } from '../sync/SyncNotes';

function OpenLink({ payment: { url, qrCode, provider } }: { payment: GatewayPayment }): ReactElement {
  const { t } = useTranslation();
  return (
    <>
      <QrCode text={qrCode ?? url} label={t(`providers.${provider}`)} size={300} />
      <Hint>{t('links.waiting')}</Hint>
      <Group gap="xs">
        <ActionButton action={() => copyText(url)}>{t('links.copy')}</ActionButton>
        <Button variant="default" component="a" href={url} target="_blank" rel="noreferrer">
          {t('links.open')}
        </Button>
      </Group>
    </>
  );
}

function LinkDialog({
  subjectId,
  onPaid,
}: {
  subjectId: string;
  onPaid?: () => unknown;
}): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const close = useClose();
  const payment = useLiveQuery(
    async () => (await paymentsOf(books.db, subjectId)).at(-1),
    [books, subjectId],
  );
  // The gateway's payment may not cover what is owed, so the books decide whether it is paid.
  const owed = useQuery(amountOwedOn, subjectId);
  useFastPolling(payment?.state === 'open' ? payment.id : undefined);
  const isPaid = payment?.state === 'done' && owed === 0;
  const paid = useEffectEvent(() => void onPaid?.());
  useEffect(() => (isPaid ? paid() : undefined), [isPaid]);
  if (!payment) return null;

  const { state, amount, provider, subject, reason, isWanted, url } = payment;
  const isOver = !isPaid && (!isUnsettled(payment) || !isWanted);
  return (
    <Dialog title={`${t(`providers.${provider}`)} · ${subject.label}`} size={520}>
      <Stack gap="sm">
        <Stack align="center" gap="xs" role="status">
          {amount > 0 && (
            <Text fz={34} fw={700} lh={1}>
              {formats.money(amount)}
            </Text>
          )}
          {isPaid && (
            <ThemeIcon size={64} radius="xl" variant="light">
              <IconCheck size={36} />
            </ThemeIcon>
          )}
          {isPaid && (
            <Text fz={22} fw={650}>
              {t(amount > 0 ? 'totals.paid' : 'links.cardSaved')}
            </Text>
          )}
          {isOver && (
            <Warning>
              {t(state === 'declined' ? 'links.declined' : 'links.closed')} {reason}
            </Warning>
          )}
          {!isOver &&
            !isPaid &&
            (url ? <OpenLink payment={payment} /> : <Text size="sm">{t('links.making')}</Text>)}
        </Stack>
        <SyncNotes subjectId={subjectId} mode={subject.mode} />
        <Button data-autofocus variant={isPaid ? undefined : 'default'} onClick={close}>
          {t('common.done')}
        </Button>
      </Stack>
    </Dialog>
  );
}

/** Shows the newest payment link or charge of an order, a due invoice or a customer, and tracks it until it ends. */
export function showLinkDialog(subjectId: string, onPaid?: () => unknown): void {
  openDialog(<LinkDialog subjectId={subjectId} onPaid={onPaid} />);
}
