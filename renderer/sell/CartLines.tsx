import { ActionIcon, Text, UnstyledButton } from '@mantine/core';
import { goodsName } from '@shared/selling/goods';
import { IconMinus, IconPlus } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../app/session';
import { Detail } from '../controls/Figures';
import { keepInView } from '../controls/Picker';
import { thenText } from '../documents/planWording';
import { showLineDialog } from './LineDialog';
import { useCart } from './cart';
import { stepQuantity } from './cartKeys';
import type { CartQuote } from './cartQuote';

export function CartLines({ quote }: { quote: CartQuote }): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const { amount, price, number } = formats;
  const selectedId = useCart((state) => state.selectedLineId) ?? quote.lines.at(-1)?.id;
  const step = (lineId: string, by: 1 | -1): void => {
    const current = useCart.getState().cart.basket.lines.find(({ id }) => id === lineId);
    if (current) stepQuantity(current, by);
  };
  return (
    <ul className="cart-lines" aria-label={t('fields.lines')}>
      {quote.lines.map((quoted, index) => {
        const line = quote.basket.lines[index];
        const { id, amounts, surcharge, unit } = quoted;
        const name = goodsName(quoted);
        const shortage = quote.shortages.find(({ variantId }) => variantId === quoted.variantId);
        const details = [
          price(quoted.unitPrice) + (unit === 'kg' ? ' / kg' : ''),
          surcharge > 0 && `+${amount(surcharge)}`,
          amounts.lineDiscount > 0 && `−${amount(amounts.lineDiscount)}`,
        ];
        return (
          <li
            key={id}
            ref={id === selectedId ? keepInView : undefined}
            data-selected={id === selectedId || undefined}
          >
            <UnstyledButton
              className="cart-line-name"
              onClick={() => line && showLineDialog({ line, quoted })}
            >
              <Text size="sm" fw={550} lineClamp={2}>
                {name}
              </Text>
              <Detail>{details.filter(Boolean).join(' · ')}</Detail>
              {quoted.plan && (
                <Text size="xs" c="var(--mantine-primary-color-light-color)">
                  {thenText(quoted, shop, { t, ...formats })}
                </Text>
              )}
              {shortage && (
                <Text size="xs" c="var(--mantine-color-error)">
                  {t('sell.shortage', { quantity: number(shortage.available) })}
                </Text>
              )}
            </UnstyledButton>
            <ActionIcon
              variant="default"
              size={32}
              tabIndex={-1}
              aria-label={t('sell.fewer', { name })}
              disabled={!line}
              onClick={() => step(id, -1)}
            >
              <IconMinus size={15} />
            </ActionIcon>
            <span className="cart-line-quantity">{number(quoted.quantity)}</span>
            <ActionIcon
              variant="default"
              size={32}
              tabIndex={-1}
              aria-label={t('sell.more', { name })}
              disabled={!line}
              onClick={() => step(id, 1)}
            >
              <IconPlus size={15} />
            </ActionIcon>
            <span className="amount cart-line-amount">{amount(amounts.subtotal - amounts.lineDiscount)}</span>
          </li>
        );
      })}
    </ul>
  );
}
