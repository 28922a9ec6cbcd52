import { Button, Group, Stack } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import { formatPhone } from '@shared/customers/phone';
import { sumBy } from '@shared/money/money';
import { type ReactElement, memo, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { Breakdown, Figure } from '../../controls/Figures';
import { Empty } from '../../controls/Page';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { usePreferences } from '../../host/preferences';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { CartHead, CartTools } from './CartControls';
import { CartLines } from './CartLines';
import { FirstSteps } from './FirstSteps';
import { LastReturn, LastSale } from './LastSale';
import { useCart } from './cart';
import { cartActions } from './cartActions';
import { useCartQuote } from './cartQuote';

function NoLines(): ReactElement {
  const { t } = useTranslation();
  const lastSale = useCart((state) => state.lastSale);
  const { isDemo } = useSession().shop;
  const hidesFirstSteps = usePreferences((preferences) => preferences.hidesFirstSteps);
  if (lastSale)
    return 'creditNoteNumber' in lastSale ? <LastReturn {...lastSale} /> : <LastSale sale={lastSale} />;
  return (
    <Stack h="100%" gap={0}>
      <Empty title={t('sell.emptyCart')} hint={t('sell.emptyCartHint')} />
      {!isDemo && !hidesFirstSteps && <FirstSteps />}
    </Stack>
  );
}

export const CartPanel = memo(function CartPanel(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { shop, formats } = session;
  const purpose = useCart(({ cart }) => cart.purpose);
  const deposit = useCart(({ cart }) => sumBy(cart.deposits ?? [], ({ amount }) => amount));
  const quote = useCartQuote();
  const act = useMemo(() => cartActions(session), [session]);
  useShortcuts({
    F2: act.editLine,
    F3: act.freeLine,
    F4: act.customer,
    F6: act.nextChannel,
    F7: act.delivery,
    F8: act.discount,
    F9: act.checkOut,
    'Ctrl+Enter': act.checkOut,
    'Alt+N': act.notes,
    'Alt+P': act.park,
    'Alt+O': act.parked,
    'Alt+X': act.clear,
  });

  const { customer, delivery, coupon, totals } = quote ?? {};
  const hasLines = Boolean(quote?.lines.length);
  const due = (totals?.total ?? 0) - (purpose.type === 'exchange' ? purpose.credit : deposit);
  return (
    <section className="cart" aria-label={t('sell.cart')}>
      <CartHead
        act={act}
        buyer={customer?.name ?? t('common.walkIn')}
        phone={customer ? formatPhone(customer.phone, shop.country) : undefined}
        delivery={delivery ? (delivery.method?.name ?? t('sell.delivery')) : t('sell.noDelivery')}
        address={delivery ? addressLine(delivery.address, shop.country) : undefined}
      />
      <div className="cart-body">{quote && hasLines ? <CartLines quote={quote} /> : <NoLines />}</div>
      <Stack gap={8} p="xs">
        {hasLines && <ErrorNote error={quote?.problems[0]} />}
        {totals && hasLines && (
          <div className="cart-totals">
            <Breakdown
              totals={totals}
              pricesIncludeTax={shop.pricesIncludeTax}
              couponCode={coupon?.code}
              hasDelivery={Boolean(delivery)}
            />
            {deposit > 0 && <Figure label={t('paste.deposit')} amount={0 - deposit} />}
            {purpose.type === 'exchange' && (
              <Figure label={t('sell.exchangeCredit')} amount={0 - purpose.credit} />
            )}
            {purpose.type === 'exchange' && purpose.offDebt > 0 && (
              <div className="detail">
                {t('sell.offDebt', { amount: formats.money(purpose.offDebt), number: purpose.orderNumber })}
              </div>
            )}
          </div>
        )}
        <CartTools act={act} />
        <Button
          className="pay-button"
          h={64}
          disabled={!hasLines}
          justify="space-between"
          rightSection={<span className="amount">{formats.money(hasLines ? due : 0)}</span>}
          onClick={act.checkOut}
        >
          <Group gap={10} wrap="nowrap">
            {t(
              purpose.type === 'edit'
                ? 'common.save'
                : purpose.type === 'due'
                  ? 'billing.raise'
                  : quote?.lines.some(({ plan }) => plan)
                    ? 'billing.payToday'
                    : 'sell.pay',
            )}
            <Shortcut keys="F9" />
          </Group>
        </Button>
      </Stack>
    </section>
  );
});
