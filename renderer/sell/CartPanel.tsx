import { Alert, Button, Group, SimpleGrid, Stack, Text, UnstyledButton } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import { formatPhone } from '@shared/customers/phone';
import { CHANNELS } from '@shared/selling/basket';
import { type Icon, IconTruckDelivery, IconUser } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../app/session';
import { Choice } from '../controls/Choice';
import { Breakdown, Detail, Figure } from '../controls/Figures';
import { Empty } from '../controls/Page';
import { Shortcut, useShortcuts } from '../controls/keys';
import { ErrorNote } from '../controls/useAction';
import { CartLines } from './CartLines';
import { LastSale } from './LastSale';
import { useCart } from './cart';
import { cartActions } from './cartActions';
import { useCartQuote } from './cartQuote';
import { useParkedCarts } from './parking';

interface SlotProps {
  icon: Icon;
  title: string;
  detail?: string;
  keys: string;
  onClick: () => void;
}

function Slot({ icon: SlotIcon, title, detail, keys, onClick }: SlotProps): ReactElement {
  return (
    <UnstyledButton className="cart-slot" onClick={onClick}>
      <SlotIcon size={18} stroke={1.7} />
      <div>
        <Text size="sm" fw={550} truncate>
          {title}
        </Text>
        {detail && <Detail>{detail}</Detail>}
      </div>
      <Shortcut keys={keys} />
    </UnstyledButton>
  );
}

function Tool({
  label,
  keys,
  isSet,
  onClick,
}: {
  label: string;
  keys?: string;
  isSet?: boolean;
  onClick: () => void;
}): ReactElement {
  return (
    <Button variant={isSet ? 'light' : 'default'} h={44} px={2} fz="xs" onClick={onClick}>
      <Stack gap={3} align="center">
        {label}
        {keys && <Shortcut keys={keys} />}
      </Stack>
    </Button>
  );
}

export function CartPanel(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { shop, formats } = session;
  const { basket, purpose } = useCart((state) => state.cart);
  const lastSale = useCart((state) => state.lastSale);
  const quote = useCartQuote();
  const parked = useParkedCarts()?.length ?? 0;
  const act = cartActions(session);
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
  const due = (totals?.total ?? 0) - (purpose.type === 'exchange' ? purpose.credit : 0);
  return (
    <section className="cart" aria-label={t('sell.cart')}>
      <Stack gap={6} p="xs">
        {purpose.type !== 'sale' && (
          <Alert color="blue" p={8}>
            {t(`sell.purposes.${purpose.type}`, {
              number: purpose.type === 'due' ? '' : purpose.orderNumber,
            })}
          </Alert>
        )}
        <Group gap={8} wrap="nowrap" pr={9} grow preventGrowOverflow={false}>
          <Choice
            hideLabel
            size="xs"
            label={t('fields.channel')}
            value={basket.channel}
            options={CHANNELS}
            labelOf={(channel) => t(`channels.${channel}`)}
            onChange={act.channel}
          />
          <Text c="dimmed" style={{ flexGrow: 0 }}>
            <Shortcut keys="F6" />
          </Text>
        </Group>
        <SimpleGrid cols={2} spacing={6}>
          <Slot
            icon={IconUser}
            keys="F4"
            title={customer?.name ?? t('common.walkIn')}
            detail={customer ? formatPhone(customer.phone, shop.country) : undefined}
            onClick={act.customer}
          />
          <Slot
            icon={IconTruckDelivery}
            keys="F7"
            title={delivery ? (delivery.method?.name ?? t('sell.delivery')) : t('sell.noDelivery')}
            detail={delivery ? addressLine(delivery.address, shop.country) : undefined}
            onClick={act.delivery}
          />
        </SimpleGrid>
      </Stack>
      <div className="cart-body">
        {quote && hasLines && <CartLines quote={quote} />}
        {!hasLines &&
          (lastSale ? (
            <LastSale sale={lastSale} />
          ) : (
            <Empty title={t('sell.emptyCart')} hint={t('sell.emptyCartHint')} />
          ))}
      </div>
      <Stack gap={8} p="xs">
        {hasLines && <ErrorNote error={quote?.problems[0]} />}
        {totals && hasLines && (
          <Stack gap={1} px={4}>
            <Breakdown
              totals={totals}
              pricesIncludeTax={shop.pricesIncludeTax}
              couponCode={coupon?.code}
              hasDelivery={Boolean(delivery)}
            />
            {purpose.type === 'exchange' && (
              <Figure label={t('sell.exchangeCredit')} amount={0 - purpose.credit} />
            )}
          </Stack>
        )}
        <SimpleGrid cols={5} spacing={6}>
          <Tool
            label={t('fields.discount')}
            keys="F8"
            isSet={basket.discount !== null || basket.couponCode !== ''}
            onClick={act.discount}
          />
          <Tool
            label={t('sell.notes')}
            keys="Alt+N"
            isSet={basket.customerNote + basket.staffNote !== ''}
            onClick={act.notes}
          />
          <Tool label={t('sell.park')} keys="Alt+P" onClick={act.park} />
          <Tool label={t('sell.parked', { parked })} keys="Alt+O" isSet={parked > 0} onClick={act.parked} />
          <Tool label={t('sell.clear')} keys="Alt+X" onClick={act.clear} />
        </SimpleGrid>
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
}
