import { Group, Stack, Text } from '@mantine/core';
import type { Minor } from '@shared/money/money';
import type { Order } from '@shared/orders/order';
import { type Totals, quoted } from '@shared/pricing/price';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useFormats } from './session';

export function Figure({
  label,
  amount,
  strong,
}: {
  label: string;
  amount: Minor;
  strong?: boolean;
}): ReactElement {
  const { money } = useFormats();
  return (
    <div className="figure" data-strong={strong || undefined}>
      <span>{label}</span>
      <span className="amount">{money(amount)}</span>
    </div>
  );
}

interface BreakdownProps {
  totals: Totals;
  pricesIncludeTax: boolean;
  couponCode: string | undefined;
  hasDelivery: boolean;
}

/** The steps from the lines to the total, leaving out those that do not apply. */
export function Breakdown({
  totals,
  pricesIncludeTax,
  couponCode,
  hasDelivery,
}: BreakdownProps): ReactElement {
  const { t } = useTranslation();
  return (
    <Stack gap={1}>
      <Figure label={t('totals.subtotal')} amount={totals.subtotal - totals.lineDiscount} />
      {couponCode && (
        <Figure label={t('totals.coupon', { code: couponCode })} amount={0 - totals.couponDiscount} />
      )}
      {totals.manualDiscount > 0 && <Figure label={t('totals.discount')} amount={-totals.manualDiscount} />}
      {hasDelivery && (
        <Figure label={t('totals.shipping')} amount={quoted(totals.shipping, pricesIncludeTax)} />
      )}
      {totals.tax > 0 && (
        <Figure label={t(pricesIncludeTax ? 'totals.taxIncluded' : 'totals.tax')} amount={totals.tax} />
      )}
      {totals.rounding !== 0 && <Figure label={t('totals.rounding')} amount={totals.rounding} />}
    </Stack>
  );
}

export function OrderTotals({
  order: { totals, pricesIncludeTax, coupon, delivery },
}: {
  order: Pick<Order, 'totals' | 'pricesIncludeTax' | 'coupon' | 'delivery'>;
}): ReactElement {
  const { t } = useTranslation();
  return (
    <>
      <Breakdown
        totals={totals}
        pricesIncludeTax={pricesIncludeTax}
        couponCode={coupon?.code}
        hasDelivery={delivery !== null}
      />
      <Figure strong label={t('totals.total')} amount={totals.total} />
    </>
  );
}

/** One headline number with its label. */
export function Stat({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <Stack className="panel" role="group" aria-label={label} gap={0} px="sm" py={8}>
      <Text size="xs" c="dimmed">
        {label}
      </Text>
      <Text
        component="div"
        fz={typeof children === 'string' && children.length > 12 ? 15 : 19}
        fw={650}
        style={{ fontVariantNumeric: 'tabular-nums' }}
      >
        {children}
      </Text>
    </Stack>
  );
}

export function Labelled({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <Group justify="space-between" wrap="nowrap" align="baseline" gap="sm" fz="sm">
      <Text inherit c="dimmed" flex="none" maw="50%">
        {label}
      </Text>
      <Text component="div" inherit ta="right">
        {children}
      </Text>
    </Group>
  );
}

export function Detail({ children }: { children: ReactNode }): ReactElement {
  return <div className="detail">{children}</div>;
}
