import { Anchor, Button, Group } from '@mantine/core';
import type { OrderFile } from '@shared/orders/order';
import { correctableCharges } from '@shared/payments/correct';
import { type Transaction, openCharges } from '@shared/payments/transaction';
import { REFUND_MOVES, type RefundStatus } from '@shared/refunds/refund';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { moveRefund, resolvePayment } from '../../../books/commands/payments';
import { Badge } from '../../../controls/Badge';
import { Detail } from '../../../controls/Figures';
import { RowsTable } from '../../../controls/ListTable';
import { Section } from '../../../controls/Page';
import { ask } from '../../../controls/confirm';
import { showDocument } from '../../../controls/printing/showDocument';
import { useSession } from '../../../controls/session';
import { issuedDocument } from '../../../documents/printables';
import { showCorrectDialog } from '../../payments/CorrectDialog';

const COLORS: Record<Transaction['status'] | RefundStatus, string> = {
  succeeded: 'jade',
  completed: 'jade',
  pending: 'yellow',
  processing: 'blue',
  cancelled: 'gray',
  failed: 'red',
  refunded: 'grape',
};

function Outcome({
  label,
  text,
  onYes,
}: {
  label: string;
  text: string;
  onYes: (once: { id: string }) => unknown;
}): ReactElement {
  return (
    <Button
      size="compact-xs"
      variant="default"
      onClick={() => ask({ title: label, text, yes: label, onYes })}
    >
      {label}
    </Button>
  );
}

export function Transactions({ file }: { file: OrderFile }): ReactElement | null {
  const { order, transactions } = file;
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const open = openCharges(transactions);
  const rows = transactions.filter(
    (transaction) => transaction.status !== 'pending' || open.includes(transaction),
  );
  if (rows.length === 0) return null;
  const correctable = correctableCharges(file);
  const statusOf = ({ id: chargeId, status, total, meta }: Transaction): ReactElement => (
    <Group gap={4}>
      <Badge color={COLORS[status]}>
        {meta.reverses
          ? t('pay.takenBack')
          : total < 0
            ? t('refunds.cameBack')
            : t(`orders.transactionStatus.${status}`)}
      </Badge>
      {correctable
        .filter(({ id }) => id === chargeId)
        .map((charge) => (
          <Button
            key={chargeId}
            size="compact-xs"
            variant="default"
            onClick={() => showCorrectDialog(file, charge)}
          >
            {t('pay.correct')}
          </Button>
        ))}
      {status === 'pending' &&
        (['succeeded', 'failed'] as const).map((outcome) => (
          <Outcome
            key={outcome}
            label={t(`orders.resolve.${outcome}`)}
            text={t(`orders.resolveText.${outcome}`)}
            onYes={(once) =>
              books.run(resolvePayment, { orderId: order.id, chargeId, status: outcome }, once)
            }
          />
        ))}
    </Group>
  );
  return (
    <Section title={t('orders.transactions')}>
      <RowsTable
        rows={rows}
        keyOf={({ id }) => id}
        columns={[
          { heading: t('common.date'), width: 150, cell: ({ at }) => formats.dateTime(at) },
          {
            heading: t('fields.method'),
            cell: ({ method, provider, cardBrand, cardLast4, vendorChargeId }) =>
              [
                t(`methods.${method}`),
                (provider === 'stripe' || provider === 'sepay') && `(${t(`providers.${provider}`)})`,
                cardBrand,
                cardLast4 && `•••• ${cardLast4}`,
                vendorChargeId,
              ]
                .filter(Boolean)
                .join(' '),
          },
          { heading: t('orders.columns.status'), cell: statusOf },
          {
            heading: t('fields.amount'),
            isAmount: true,
            cell: ({ type, total }) => formats.money(type === 'refund' ? -total : total),
          },
        ]}
      />
    </Section>
  );
}

export function Refunds({ file: { order, refunds } }: { file: OrderFile }): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  if (refunds.length === 0) return null;
  return (
    <Section title={t('refunds.title')}>
      <RowsTable
        rows={refunds}
        keyOf={({ id }) => id}
        columns={[
          { heading: t('common.date'), width: 150, cell: ({ at }) => formats.dateTime(at) },
          {
            heading: t('fields.method'),
            cell: ({ method, reason, creditNoteNumber }) => (
              <>
                {t(`methods.${method}`)}
                <Detail>{[creditNoteNumber, reason].filter(Boolean).join(' · ')}</Detail>
              </>
            ),
          },
          {
            heading: t('orders.columns.status'),
            cell: ({ id: refundId, status, provider }) => (
              <Group gap={4}>
                <Badge color={COLORS[status]}>{t(`refunds.status.${status}`)}</Badge>
                {REFUND_MOVES[status]
                  .filter((to) => to !== 'pending')
                  .filter(() => !provider)
                  .map((to) => (
                    <Outcome
                      key={to}
                      label={t(`refunds.moves.${to}`)}
                      text={t(`refunds.effects.${to}`)}
                      onYes={(once) =>
                        books.run(moveRefund, { orderId: order.id, refundId, status: to }, once)
                      }
                    />
                  ))}
              </Group>
            ),
          },
          { heading: t('fields.amount'), isAmount: true, cell: ({ amount }) => formats.money(amount) },
        ]}
      />
    </Section>
  );
}

export function Documents({ file: { documents } }: { file: OrderFile }): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  if (documents.length === 0) return null;
  return (
    <Section title={t('orders.documents')}>
      {documents.map((document) => (
        <Group key={document.id} justify="space-between" wrap="nowrap">
          <div>
            <Anchor
              component="button"
              size="sm"
              fw={550}
              onClick={() => showDocument(issuedDocument(books, document))}
            >
              {document.number}
            </Anchor>
            <Detail>
              {t(`print.entries.${document.kind}`)} · {formats.dateTime(document.at)}
            </Detail>
          </div>
          <span className="amount">
            {formats.money(document.kind === 'invoice' ? document.totals.total : 0 - document.totals.total)}
          </span>
        </Group>
      ))}
    </Section>
  );
}
