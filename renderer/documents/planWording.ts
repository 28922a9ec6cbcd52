import { planDiscount, quantityEach } from '@shared/billing/lines';
import { type Cycle, type Period, periodsInBill } from '@shared/billing/plan';
import type { DocumentLine } from '@shared/documents/document';
import { dec, toMinor } from '@shared/money/money';
import { discountOn } from '@shared/pricing/discount';
import type { Goods } from '@shared/selling/goods';
import type { Shop } from '@shared/shop/shop';
import type { TimeFormats } from '@shared/time/format';
import type { TFunction } from 'i18next';
import type { Wording } from './wording';

export function cycleText({ interval, count }: Cycle, t: TFunction): string {
  return t(count === 1 ? `billing.each.${interval}` : `billing.every.${interval}`, { count });
}

type Formatting = Pick<Wording, 't' | 'money'>;

/** Describes the bills that follow today's, such as "Then 29 a month". */
export function thenText(
  line: Pick<Goods, 'plan' | 'quantity' | 'periods'>,
  { currency, pricesIncludeTax }: Pick<Shop, 'currency' | 'pricesIncludeTax'>,
  { t, money }: Formatting,
): string {
  const { plan, periods = 1 } = line;
  if (!plan) return '';
  const quantity = quantityEach(line);
  const billed = plan.trial ? 0 : periods;
  const left = (plan.bills ?? Infinity) - billed;
  if (left === 0)
    return t('billing.forLength', {
      length: t(`billing.length.${plan.interval}`, { count: plan.count * billed }),
    });

  const full = toMinor(dec(plan.price).times(quantity), currency);
  const reduced =
    full - discountOn(full, planDiscount(plan, quantity, { first: billed, periods: 1 }, currency));
  const cycle = cycleText(plan, t).toLowerCase();
  const reducedBills = reduced < full ? Math.min(left, plan.discountBills - billed) : 0;
  const together = periodsInBill(plan, billed);
  return [
    plan.isOfferUsed && t('billing.offerUsed'),
    plan.trial &&
      t('billing.trialOf', {
        length: t(`billing.length.${plan.trial.interval}`, { count: plan.trial.count }),
      }),
    reducedBills > 0 && t('billing.thenReduced', { amount: money(reduced), count: reducedBills }),
    reducedBills < left &&
      t(pricesIncludeTax ? 'billing.then' : 'billing.thenPlusTax', { amount: money(full), cycle }),
    together > 1 && t('billing.billedTogether', { periods: together }),
    plan.bills !== null && t('billing.billsInAll', { count: plan.bills }),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The small print of a line that starts or renews a subscription. */
export function billingDetails(
  line: Pick<DocumentLine, 'plan' | 'period' | 'periods' | 'quantity' | 'surcharge'>,
  prices: Pick<Shop, 'currency' | 'pricesIncludeTax'>,
  wording: Formatting & TimeFormats,
): string[] {
  const { plan, period, periods, quantity, surcharge } = line;
  return [
    period ? periodText(period, wording) : '',
    surcharge < 0 && (plan ?? period)
      ? `${wording.t('billing.adjustment')} −${wording.money(-surcharge)}`
      : '',
    quantity === null ? '' : thenText({ plan, quantity, periods }, prices, wording),
  ].filter(Boolean);
}

export function periodText({ from, to }: Period, { dateTime }: TimeFormats): string {
  return `${dateTime(from)} – ${dateTime(to)}`;
}
