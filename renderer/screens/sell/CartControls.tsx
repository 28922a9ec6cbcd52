import { Alert, Button, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { CHANNELS } from '@shared/selling/basket';
import { type Icon, IconTruckDelivery, IconUser } from '@tabler/icons-react';
import { type ReactElement, memo } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import { Detail } from '../../controls/Figures';
import { Shortcut } from '../../controls/keys';
import { useSession } from '../../controls/session';
import { InvoiceBuyer } from './InvoiceBuyer';
import { useCart } from './cart';
import type { CartActions } from './cartActions';
import { useParkedCarts } from './parking';

// The controls above and below the cart's lines. Both are memoised, so that a scan renders neither.

interface SlotProps {
  icon: Icon;
  title: string;
  detail?: string;
  keys: string;
  onClick: () => void;
}

function Slot({ icon: SlotIcon, title, detail, keys, onClick }: SlotProps): ReactElement {
  return (
    <button type="button" className="plain cart-slot" onClick={onClick}>
      <SlotIcon size={18} stroke={1.7} />
      <div>
        <Text size="sm" fw={550} truncate>
          {title}
        </Text>
        {detail && <Detail>{detail}</Detail>}
      </div>
      <Shortcut keys={keys} />
    </button>
  );
}

interface CartHeadProps {
  act: CartActions;
  buyer: string;
  phone?: string;
  delivery: string;
  address?: string;
}

export const CartHead = memo(function CartHead({
  act,
  buyer,
  phone,
  delivery,
  address,
}: CartHeadProps): ReactElement {
  const { t } = useTranslation();
  const purpose = useCart(({ cart }) => cart.purpose);
  const channel = useCart(({ cart }) => cart.basket.channel);
  return (
    <Stack gap={6} p="xs">
      {purpose.type !== 'sale' && (
        <Alert color="blue" p={8}>
          {t(`sell.purposes.${purpose.type}`, { number: purpose.type === 'due' ? '' : purpose.orderNumber })}
        </Alert>
      )}
      <Group gap={8} wrap="nowrap" pr={9} grow preventGrowOverflow={false}>
        <Choice
          hideLabel
          size="xs"
          label={t('fields.channel')}
          value={channel}
          options={CHANNELS}
          labelOf={(option) => t(`channels.${option}`)}
          onChange={act.channel}
        />
        <Text c="dimmed" style={{ flexGrow: 0 }}>
          <Shortcut keys="F6" />
        </Text>
      </Group>
      <SimpleGrid cols={2} spacing={6}>
        <Slot icon={IconUser} keys="F4" title={buyer} detail={phone} onClick={act.customer} />
        <Slot icon={IconTruckDelivery} keys="F7" title={delivery} detail={address} onClick={act.delivery} />
      </SimpleGrid>
    </Stack>
  );
});

interface ToolProps {
  label: string;
  keys: string;
  isSet?: boolean;
  onClick: () => void;
}

function Tool({ label, keys, isSet, onClick }: ToolProps): ReactElement {
  return (
    <Button variant={isSet ? 'light' : 'default'} h={44} px={2} fz="xs" onClick={onClick}>
      <Stack gap={3} align="center">
        {label}
        <Shortcut keys={keys} />
      </Stack>
    </Button>
  );
}

export const CartTools = memo(function CartTools({ act }: { act: CartActions }): ReactElement {
  const { t } = useTranslation();
  const hasDiscount = useCart(({ cart: { basket } }) => basket.discount !== null || basket.couponCode !== '');
  const hasNotes = useCart(({ cart: { basket } }) => basket.customerNote + basket.staffNote !== '');
  const parked = useParkedCarts()?.length ?? 0;
  const { eInvoicing, mode } = useSession().shop;
  return (
    <>
      {eInvoicing?.[mode] && <InvoiceBuyer />}
      <SimpleGrid cols={5} spacing={6}>
        <Tool label={t('fields.discount')} keys="F8" isSet={hasDiscount} onClick={act.discount} />
        <Tool label={t('sell.notes')} keys="Alt+N" isSet={hasNotes} onClick={act.notes} />
        <Tool label={t('sell.park')} keys="Alt+P" onClick={act.park} />
        <Tool label={t('sell.parked', { parked })} keys="Alt+O" isSet={parked > 0} onClick={act.parked} />
        <Tool label={t('sell.clear')} keys="Alt+X" onClick={act.clear} />
      </SimpleGrid>
    </>
  );
});
