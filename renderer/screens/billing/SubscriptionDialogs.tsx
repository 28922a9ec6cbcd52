import { Alert, Checkbox, NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { creditTotal } from '@shared/billing/credit';
import type { Subscription } from '@shared/billing/subscription';
import { fullName, sellableVariants, variantTitle } from '@shared/catalogue/product';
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
import { Figure } from '../../controls/Figures';
import { AmountField, CountField, PriceField } from '../../controls/NumberFields';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { cycleText } from '../../documents/planWording';
import { CustomFieldList, CustomFieldsEditor } from './CustomFields';

interface Props {
  subscription: Subscription;
  onClose: () => void;
}

export function CancelDialog({ subscription, onClose }: Props): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const { id: subscriptionId, status, renewsAt, credit } = subscription;
  const [when, setWhen] = useState<'now' | 'periodEnd'>(
    status === 'active' || status === 'trialing' ? 'periodEnd' : 'now',
  );
  const [reason, setReason] = useState('');
  const [refundsUnused, setRefundsUnused] = useState(false);
  const [cancelsUnpaid, setCancelsUnpaid] = useState(true);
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
      onSubmit={(once) =>
        books.run(cancelSubscription, { subscriptionId, when, reason, refundsUnused, cancelsUnpaid }, once)
      }
      onClose={onClose}
    >
      {status !== 'paused' && (
        <Choice
          hideLabel
          label={t('billing.cancel')}
          options={['periodEnd', 'now']}
          labelOf={(option) => t(`billing.when.${option}`)}
          value={when}
          onChange={setWhen}
        />
      )}
      <Text size="sm">
        {when === 'now'
          ? t('billing.cancelNowText')
          : t('billing.endsOn', { time: formats.dateTime(found(renewsAt)) })}
      </Text>
      <TextInput
        data-autofocus
        label={t('fields.reason')}
        value={reason}
        onChange={(event) => setReason(event.target.value)}
      />
      {when === 'now' && refund > 0 && (
        <Checkbox
          label={t('billing.refundUnused', { amount: formats.money(refund) })}
          checked={refundsUnused}
          onChange={(event) => setRefundsUnused(event.target.checked)}
        />
      )}
      {when === 'now' && status === 'awaiting_renewal' && (
        <Checkbox
          label={t('billing.cancelUnpaid')}
          checked={cancelsUnpaid}
          onChange={(event) => setCancelsUnpaid(event.target.checked)}
        />
      )}
      {credit > 0 && (
        <Alert color="yellow" p="xs">
          {t('billing.creditStays', { amount: formats.money(credit) })}
        </Alert>
      )}
    </FormDialog>
  );
}

export function ChangePlanDialog({ subscription, onClose }: Props): ReactElement {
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
        label: `${fullName(product.name, variantTitle(variant))} · ${formats.price(variant.price)} · ${cycleText(found(product.plan), t)}`,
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
      onClose={onClose}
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
      <Text size="sm" c="dimmed">
        {t('billing.changeText')}
      </Text>
    </FormDialog>
  );
}

export function EditDialog({ subscription, onClose }: Props): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const { id: subscriptionId, terms, delivery } = subscription;
  const [edits, setEdits] = useState({
    price: terms.price,
    autoRenew: subscription.autoRenew,
    fields: subscription.fields,
    address: delivery?.address,
    shippingFee: delivery?.fee,
  });
  const set = (changes: Partial<typeof edits>): void => setEdits({ ...edits, ...changes });
  return (
    <FormDialog
      title={goodsName(subscription.goods)}
      size={620}
      onSubmit={(once) => books.run(editSubscription, { subscriptionId, ...edits }, once)}
      onClose={onClose}
    >
      <PriceField
        data-autofocus
        label={t('fields.price')}
        description={t('billing.priceHint')}
        value={edits.price || null}
        onChange={(price) => set({ price: price ?? '' })}
      />
      <Checkbox
        label={t('billing.autoRenew')}
        description={t('billing.autoRenewHint')}
        checked={edits.autoRenew}
        onChange={(event) => set({ autoRenew: event.target.checked })}
      />
      {edits.shippingFee !== undefined && (
        <AmountField
          label={t('fields.shippingFee')}
          placeholder={t('billing.usualShipping')}
          value={edits.shippingFee}
          onChange={(shippingFee) => set({ shippingFee })}
        />
      )}
      {edits.address && <AddressFields value={edits.address} onChange={(address) => set({ address })} />}
      <CustomFieldsEditor fields={edits.fields} onChange={(fields) => set({ fields })} />
    </FormDialog>
  );
}

export function UsageDialog({ subscription: { id: subscriptionId, terms }, onClose }: Props): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const names = terms.limits.map((limit) => limit.name);
  const [name, setName] = useState(found(names[0]));
  const [quantity, setQuantity] = useState<number | null>(1);
  return (
    <FormDialog
      title={t('billing.recordUsage')}
      onSubmit={(once) => books.run(recordUsage, { subscriptionId, name, quantity: quantity ?? 0 }, once)}
      onClose={onClose}
    >
      <SimpleGrid cols={2} spacing="sm">
        <NativeSelect
          label={t('fields.name')}
          data={names}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <CountField data-autofocus label={t('fields.quantity')} value={quantity} onChange={setQuantity} />
      </SimpleGrid>
    </FormDialog>
  );
}

export function InstallDialog({
  subscription: { id: subscriptionId, service, fields },
  onClose,
}: Props): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [reference, setReference] = useState(service?.reference ?? '');
  return (
    <FormDialog
      title={t('billing.install')}
      onSubmit={(once) => books.run(installService, { subscriptionId, reference }, once)}
      onClose={onClose}
    >
      <CustomFieldList fields={fields} />
      <TextInput
        data-autofocus
        label={t('fields.reference')}
        description={t('billing.referenceHint')}
        value={reference}
        onChange={(event) => setReference(event.target.value)}
      />
    </FormDialog>
  );
}
