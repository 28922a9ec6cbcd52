import { Button, Group, Stack, Text } from '@mantine/core';
import { dueSubject } from '@shared/billing/dueInvoice';
import { found } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { cancelDueInvoice, sendDueInvoice } from '../../books/commands/dueInvoices';
import { withOwed } from '../../books/queries/billing';
import { readRow } from '../../books/queries/rows';
import { Detail, Labelled, OrderTotals } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import { RowsTable } from '../../controls/ListTable';
import { Page, Section } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { Shortcut, useShortcuts } from '../../controls/keys';
import type { Screen } from '../../controls/navigation';
import { notify } from '../../controls/notify';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useConnected } from '../../controls/useOutbox';
import { billingDetails } from '../../documents/planWording';
import { dueDocument } from '../../documents/printables';
import { GatewayActions } from '../payments/GatewayActions';
import { SyncNotes } from '../sync/SyncNotes';
import { CustomFieldList } from './CustomFields';
import { DueBadge } from './badges';
import { showDuePayment } from './dueActions';

export function DuePage({ dueId }: { dueId: string }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { books, formats } = session;
  const due = useLiveQuery(
    async () => (await withOwed(books.db, [found(await readRow(books.db, 'dueInvoices', dueId))]))[0],
    [books, dueId],
  );
  const hasMail = useConnected(due?.mode ?? 'live').includes('smtp');
  const isDue = due?.status === 'due';
  useShortcuts({ F9: isDue ? () => showDuePayment(session, [due]) : undefined });
  if (!due) return null;

  const { quote, renewal, replaces, orderNumber, customerId, owed } = due;
  const cancel = (): void =>
    ask({
      title: t('billing.cancelDue'),
      text: t(renewal ? 'billing.cancelRenewalText' : 'billing.cancelDueText'),
      danger: true,
      onYes: (once) => books.run(cancelDueInvoice, { dueId }, once),
    });
  const link = (label: string, screen: Screen, id: string, text?: string): ReactElement => (
    <Labelled label={label}>
      <LinkTo screen={screen} id={id}>
        {text}
      </LinkTo>
    </Labelled>
  );
  const actions = (
    <>
      <Button variant="default" onClick={() => showDocument(dueDocument(books, due))}>
        {t('documents.print')}
      </Button>
      {isDue && hasMail && (
        <ActionButton
          action={() => books.run(sendDueInvoice, { dueId }).then(() => notify(t('billing.mailed')))}
        >
          {t('billing.mail')}
        </ActionButton>
      )}
      {isDue && (
        <Button variant="default" onClick={cancel}>
          {t('billing.cancelDue')}
        </Button>
      )}
      {isDue && (
        <Button rightSection={<Shortcut keys="F9" />} onClick={() => showDuePayment(session, [due])}>
          {t(owed > 0 ? 'orders.takePayment' : 'billing.claim')}
        </Button>
      )}
    </>
  );

  return (
    <Page
      hasBack
      title={due.number}
      beside={
        <div role="status">
          <DueBadge due={due} />
        </div>
      }
      actions={actions}
    >
      <Group align="flex-start" wrap="nowrap" gap="sm">
        <Stack flex={1} miw={0} gap="sm">
          <SyncNotes subjectId={dueId} mode={due.mode} />
          <Section title={t('fields.lines')}>
            <RowsTable
              rows={quote.lines}
              columns={[
                {
                  heading: t('print.item'),
                  cell: (line) => (
                    <>
                      {goodsName(line)}
                      <Detail>{billingDetails(line, due, { t, ...formats }).join(' · ')}</Detail>
                    </>
                  ),
                },
                {
                  heading: t('print.quantity'),
                  isAmount: true,
                  cell: ({ quantity }) => formats.number(quantity),
                },
                {
                  heading: t('print.unitPrice'),
                  isAmount: true,
                  cell: ({ unitPrice }) => formats.price(unitPrice),
                },
                {
                  heading: t('orders.lineTotal'),
                  isAmount: true,
                  cell: ({ amounts }) => formats.amount(amounts.total),
                },
              ]}
            />
            <Stack gap={2} w={300} ml="auto" pr={10}>
              <OrderTotals order={{ ...quote, pricesIncludeTax: due.pricesIncludeTax }} />
            </Stack>
          </Section>
        </Stack>
        <Stack w={330} flex="none" gap="sm">
          {isDue && (
            <Section title={t('orders.collect')}>
              <Text fz={30} fw={700} lh={1.1}>
                {formats.money(owed)}
              </Text>
              <GatewayActions subject={dueSubject(due)} customerId={customerId ?? undefined} due={owed} />
            </Section>
          )}
          <Section title={t('products.details')}>
            {customerId && link(t('common.customer'), 'customers', customerId, quote.customer?.name)}
            <Labelled label={t('common.date')}>{formats.dateTime(due.at)}</Labelled>
            <Labelled label={t('billing.dueAt')}>{formats.dateTime(due.dueAt)}</Labelled>
            {orderNumber && link(t('common.order'), 'orders', dueId, orderNumber)}
            {replaces && link(t('print.replaces'), 'orders', replaces.id, replaces.number)}
            {renewal &&
              link(
                t('billing.subscription'),
                'billing',
                `subscription:${renewal.subscriptionId}`,
                quote.lines[0]?.name,
              )}
            <CustomFieldList fields={due.fields} />
          </Section>
        </Stack>
      </Group>
    </Page>
  );
}
