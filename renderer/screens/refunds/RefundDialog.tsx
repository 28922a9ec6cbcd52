import { Button, SimpleGrid, Stack, Text } from '@mantine/core';
import { validate } from '@shared/input';
import type { Minor } from '@shared/money/money';
import { balanceOf } from '@shared/orders/balance';
import { basketOf } from '@shared/orders/edit';
import type { OrderFile } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { gross } from '@shared/pricing/price';
import { isPaidOnTheSpot } from '@shared/refunds/refund';
import {
  amountLimit,
  payBackLimit,
  refundOrder as refundRule,
  takesReturns,
} from '@shared/refunds/refundOrder';
import { type Payout, type RefundRequest, refundRequestSchema, returnSchema } from '@shared/refunds/request';
import { Refusal, unlessRefused } from '@shared/refusal';
import { emptyCart } from '@shared/selling/cart';
import { previewMoment } from '@shared/shop/moment';
import { isSameValue } from '@shared/verify/checks';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { refundOrder } from '../../books/commands/payments';
import { newId } from '../../books/db/ids';
import { eInvoicesOf } from '../../books/queries/eInvoices';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { CheckField, TextField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField } from '../../controls/NumberFields';
import { openDialog, useClose } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import type { Refunded } from '../sell/cart';
import { startCart } from '../sell/parking';
import { type Goods, ReturnFields } from './ReturnFields';
import { useSubscriptionChoice } from './SubscriptionChoice';

type Kind = RefundRequest['type'];

function kindsFor(file: OrderFile): Kind[] {
  const { order } = file;
  return [
    ...(takesReturns(file) ? (['lines'] as const) : []),
    ...(order.invoice && !isClosed(order.status) ? (['amount'] as const) : []),
    ...(payBackLimit(order) > 0 ? (['payBack'] as const) : []),
  ];
}

interface RefundProps {
  file: OrderFile;
  onRefunded?: (refunded: Refunded) => void;
}

function RefundDialog({ file, onRefunded }: RefundProps): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const close = useClose();
  const { books, shop, formats } = session;
  const { order } = file;
  const kinds = kindsFor(file);
  const isOwed = balanceOf(order) < 0 && kinds.includes('payBack');
  const [kind, setKind] = useState<Kind>(isOwed ? 'payBack' : (kinds[0] ?? 'payBack'));
  const [goods, setGoods] = useState<Goods>({
    type: 'lines',
    lines: [],
    withShipping: false,
    restock: true,
    byPost: false,
  });
  const [amount, setAmount] = useState<Minor | null>(kind === 'payBack' ? payBackLimit(order) : null);
  const [reason, setReason] = useState('');
  const [payout, setPayout] = useState<Payout>({ to: 'original', sent: false });
  const exchanging = useAction();
  const request: RefundRequest =
    kind === 'lines' ? { ...goods, reason } : { type: kind, amount: amount ?? Number.NaN, reason };
  const moment = previewMoment(shop, order.updatedAt);
  // Null while the form does not describe a valid refund.
  const plan = unlessRefused(() => refundRule(file, validate(refundRequestSchema, request), payout, moment));
  const parts = plan?.file.refunds.slice(file.refunds.length) ?? [];
  const after = plan?.file.order ?? order;
  const shipping = gross(after.creditedShipping) - gross(order.creditedShipping);
  const { field, stopsSubscription } = useSubscriptionChoice(file, plan?.file ?? null);

  const refund = async (once: { id: string }): Promise<void> => {
    const { amount: paidBack, creditNoteNumber } = await books.run(
      refundOrder,
      { orderId: order.id, request, payout, stopsSubscription },
      once,
    );
    if (creditNoteNumber) notify(t('refunds.issued', { number: creditNoteNumber }));
    onRefunded?.({ orderId: order.id, amount: paidBack, creditNoteNumber });
  };
  const exchange = async (byPost: boolean): Promise<void> => {
    if (order.mode !== shop.mode) throw new Refusal('exchangeMode');
    const returned = validate(returnSchema, { ...goods, reason, byPost });
    const { amount: credit, credited } = refundRule(file, returned, { to: 'cash', sent: true }, moment, 0);
    const purpose = {
      type: 'exchange',
      orderId: order.id,
      orderNumber: order.number,
      goods: returned,
      stopsSubscription,
      credit,
      offDebt: credited - credit,
    } as const;
    const cart = emptyCart(newId());
    const { delivery, channel } = basketOf(file);
    const invoiceBuyer = (await eInvoicesOf(books.db, order.id)).at(-1)?.buyer;
    await startCart(session, {
      ...cart,
      purpose,
      basket: {
        ...cart.basket,
        ...(invoiceBuyer && { invoiceBuyer }),
        customerId: order.customer?.id ?? null,
        ...(byPost && { delivery, channel }),
      },
    });
    close();
  };

  return (
    <FormDialog
      title={t('refunds.dialogTitle', { number: order.number })}
      size={760}
      submitLabel={
        plan && plan.amount === 0
          ? t(plan.credited > 0 ? 'refunds.creditOnly' : 'refunds.takeBack')
          : `${t('refunds.submit')} ${plan ? formats.money(plan.amount) : ''}`
      }
      onSubmit={refund}
      aside={
        kind === 'lines' && (
          <>
            <Button variant="light" onClick={() => exchanging.run(() => exchange(goods.byPost))}>
              {t('refunds.exchange')}
            </Button>
            {order.delivery && order.shippedAt && (
              <Button variant="light" onClick={() => exchanging.run(() => exchange(true))}>
                {t('refunds.exchangeByPost')}
              </Button>
            )}
          </>
        )
      }
    >
      {kinds.length > 1 && (
        <Choice
          hideLabel
          label={t('refunds.open')}
          options={kinds}
          labelOf={(option) => t(`refunds.types.${option}`)}
          value={kind}
          onChange={setKind}
        />
      )}
      {kind === 'lines' ? (
        <ReturnFields file={file} value={goods} onChange={setGoods} />
      ) : (
        <AmountField
          data-autofocus
          size="md"
          label={t('fields.amount')}
          description={t(`refunds.limits.${kind}`, {
            amount: formats.money(kind === 'payBack' ? payBackLimit(order) : amountLimit(order)),
          })}
          value={amount}
          onChange={setAmount}
        />
      )}
      <SimpleGrid cols={2} spacing="sm">
        <TextField label={t('fields.reason')} value={reason} onChange={setReason} />
        <Choice
          label={t('refunds.to')}
          options={order.customer ? ['original', 'cash', 'store_credit'] : ['original', 'cash']}
          labelOf={(to) => t(`refunds.destinations.${to}`)}
          value={payout.to}
          onChange={(to) => setPayout({ ...payout, to })}
        />
      </SimpleGrid>
      {plan && (
        <Stack className="panel" p="xs" gap={2}>
          {after.paid > order.paid && (
            <Text size="xs">
              {t('refunds.doorMoney', { amount: formats.money(after.paid - order.paid) })}
            </Text>
          )}
          {plan.creditNoteNumber !== null && (
            <Figure label={t('print.entries.creditNote')} amount={plan.credited} />
          )}
          {shipping > 0 && <Figure label={t('refunds.ofShipping')} amount={shipping} />}
          {parts.map(({ chargeId, method, amount: part }) => (
            <Figure
              key={chargeId}
              strong
              label={t('refunds.by', { method: t(`methods.${method}`) })}
              amount={part}
            />
          ))}
          {plan.amount < plan.credited && <Text size="xs">{t('refunds.againstBalance')}</Text>}
          {!isSameValue(after.comingBack, order.comingBack) && <Text size="xs">{t('refunds.awaited')}</Text>}
          {after.status === 'cancelled' && order.status !== 'cancelled' && (
            <Text size="xs">{t('refunds.cancelsOrder')}</Text>
          )}
          {parts.some(({ provider }) => provider) && <Text size="xs">{t('refunds.throughGateway')}</Text>}
          {parts.some(({ method, provider }) => !provider && !isPaidOnTheSpot(method)) && (
            <CheckField
              mt={6}
              label={t('refunds.sent')}
              description={t('refunds.sentHint')}
              value={payout.sent}
              onChange={(sent) => setPayout({ ...payout, sent })}
            />
          )}
        </Stack>
      )}
      {field}
      <ErrorNote error={exchanging.error} />
    </FormDialog>
  );
}

export function showRefundDialog(file: OrderFile, onRefunded?: RefundProps['onRefunded']): void {
  openDialog(<RefundDialog file={file} onRefunded={onRefunded} />);
}
