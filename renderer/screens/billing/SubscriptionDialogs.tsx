import { SimpleGrid, Stack, Text } from '@mantine/core';
import { creditTotal } from '@shared/billing/credit';
import type { Subscription } from '@shared/billing/subscription';
import { itemName, sellableVariants } from '@shared/catalogue/product';
import { found } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import {
  cancelSubscription,
  changePlan,
  editSubscription,
  installService,
  recordUsage,
} from '../../books/commands/subscriptions';
import { readChange, readUnused } from '../../books/queries/billing';
import { findProducts } from '../../books/queries/catalogue';
import { AddressFields } from '../../controls/AddressFields';
import { Choice, PickOne } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { CheckField, SelectField, TextField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField, CountField, PriceField } from '../../controls/NumberFields';
import { Hint, Warning } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { cycleText } from '../../documents/planWording';
import { CustomFieldList, CustomFieldsEditor } from './CustomFields';

interface Props {
  subscription: Subscription;
}

export function CancelDialog({ subscription }: Props): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const { id: subscriptionId, status, renewsAt, credit } = subscription;
  const [choices, bind] = useDraft({
    when: status === 'active' || status === 'trialing' ? ('periodEnd' as const) : ('now' as const),
    reason: '',
    refundsUnused: false,
    cancelsUnpaid: true,
  });
  const { when } = choices;
  const refund =
    useLiveQuery(
      async () => (await readUnused(books.db, subscription, new Date().toISOString())).refund,
      [books, subscription],
    ) ?? 0;

  return (
    <FormDialog
      danger
      title={t('billing.cancel')}
      submitLabel={t('billing.cancel')}
      onSubmit={(once) => books.run(cancelSubscription, { subscriptionId, ...choices }, once)}
    >
      {status !== 'paused' && (
        <Choice
          hideLabel
          label={t('billing.cancel')}
          options={['periodEnd', 'now']}
          labelOf={(option) => t(`billing.when.${option}`)}
          {...bind('when')}
        />
      )}
      <Text size="sm">
        {when === 'now'
          ? t('billing.cancelNowText')
          : t('billing.endsOn', { time: formats.dateTime(found(renewsAt)) })}
      </Text>
      <TextField data-autofocus label={t('fields.reason')} {...bind('reason')} />
      {when === 'now' && refund > 0 && (
        <CheckField
          label={t('billing.refundUnused', { amount: formats.money(refund) })}
          {...bind('refundsUnused')}
        />
      )}
      {when === 'now' && status === 'awaiting_renewal' && (
        <CheckField label={t('billing.cancelUnpaid')} {...bind('cancelsUnpaid')} />
      )}
      {credit > 0 && <Warning>{t('billing.creditStays', { amount: formats.money(credit) })}</Warning>}
    </FormDialog>
  );
}

export function ChangePlanDialog({ subscription }: Props): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [variantId, setVariantId] = useState<string | null>(null);
  const plans =
    useSearchQuery(
      () => findProducts(books, { query: '', subset: 'plans' }, { after: null, limit: Infinity }),
      [books],
    )?.rows ?? [];
  const options = plans.flatMap((product) =>
    sellableVariants(product)
      .filter(({ id }) => id !== subscription.goods.variantId)
      .map((variant) => ({
        value: variant.id,
        productId: product.id,
        label: `${itemName({ product, variant })} · ${formats.price(variant.price)} · ${cycleText(found(product.plan), t)}`,
      })),
  );
  const productId = options.find(({ value }) => value === variantId)?.productId;
  const change = useLiveQuery(
    () =>
      productId && variantId
        ? readChange(books.db, shop, subscription, { productId, variantId }, new Date().toISOString()).catch(
            () => undefined,
          )
        : undefined,
    [productId, variantId],
  );

  const submit = async (once: { id: string }): Promise<void> => {
    const { orderId, balance } = await books.run(
      changePlan,
      { subscriptionId: subscription.id, productId: found(productId), variantId: found(variantId) },
      once,
    );
    if (balance > 0) go('orders', orderId);
  };

  return (
    <FormDialog
      title={t('billing.changePlan')}
      size={540}
      submitLabel={t('billing.changePlan')}
      disabled={!productId}
      onSubmit={submit}
    >
      <PickOne
        data-autofocus
        label={t('billing.newPlan')}
        none={t('paste.choose')}
        options={options}
        value={variantId}
        onChange={setVariantId}
      />
      {change && (
        <Stack className="panel" p="xs" gap={2}>
          <Figure label={t('billing.unusedCredit')} amount={change.credit} />
          <Figure strong label={t('billing.today')} amount={change.quote.totals.total} />
          {change.creditLeft.length > 0 && (
            <Figure label={t('billing.credit')} amount={creditTotal(change.creditLeft)} />
          )}
        </Stack>
      )}
      <Hint>{t('billing.changeText')}</Hint>
    </FormDialog>
  );
}

export function EditDialog({ subscription }: Props): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const { id: subscriptionId, terms, delivery } = subscription;
  const [edits, bind, set] = useDraft({
    price: terms.price,
    autoRenew: subscription.autoRenew,
    fields: subscription.fields,
    address: delivery?.address,
    shippingFee: delivery?.fee,
  });
  return (
    <FormDialog
      title={goodsName(subscription.goods)}
      size={620}
      onSubmit={(once) => books.run(editSubscription, { subscriptionId, ...edits }, once)}
    >
      <PriceField
        data-autofocus
        label={t('fields.price')}
        description={t('billing.priceHint')}
        {...bind('price', '')}
      />
      <CheckField
        label={t('billing.autoRenew')}
        description={t('billing.autoRenewHint')}
        {...bind('autoRenew')}
      />
      {edits.shippingFee !== undefined && (
        <AmountField
          label={t('fields.shippingFee')}
          placeholder={t('billing.usualShipping')}
          {...bind('shippingFee')}
        />
      )}
      {edits.address && <AddressFields value={edits.address} onChange={(address) => set({ address })} />}
      <CustomFieldsEditor fields={edits.fields} onChange={(fields) => set({ fields })} />
    </FormDialog>
  );
}

export function UsageDialog({ subscription: { id: subscriptionId, terms } }: Props): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const names = terms.limits.map((limit) => limit.name);
  const [name, setName] = useState(found(names[0]));
  const [quantity, setQuantity] = useState<number | null>(1);
  return (
    <FormDialog
      title={t('billing.recordUsage')}
      onSubmit={(once) => books.run(recordUsage, { subscriptionId, name, quantity: quantity ?? 0 }, once)}
    >
      <SimpleGrid cols={2} spacing="sm">
        <SelectField label={t('fields.name')} data={names} value={name} onChange={setName} />
        <CountField data-autofocus label={t('fields.quantity')} value={quantity} onChange={setQuantity} />
      </SimpleGrid>
    </FormDialog>
  );
}

export function InstallDialog({
  subscription: { id: subscriptionId, service, fields },
}: Props): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [reference, setReference] = useState(service?.reference ?? '');
  return (
    <FormDialog
      title={t('billing.install')}
      onSubmit={(once) => books.run(installService, { subscriptionId, reference }, once)}
    >
      <CustomFieldList fields={fields} />
      <TextField
        data-autofocus
        label={t('fields.reference')}
        description={t('billing.referenceHint')}
        value={reference}
        onChange={setReference}
      />
    </FormDialog>
  );
}
