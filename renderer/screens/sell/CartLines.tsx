import { perUnit, stockIdOf, withUnit } from '@shared/catalogue/units';
import { goodsName } from '@shared/selling/goods';
import { IconMinus, IconPlus } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { keepInView } from '../../controls/Picker';
import { useSession } from '../../controls/session';
import { thenText } from '../../documents/planWording';
import { showLineDialog } from './LineDialog';
import { useCart } from './cart';
import { stepQuantity } from './cartKeys';
import type { CartQuote } from './cartQuote';

function step(lineId: string, by: 1 | -1): void {
  const current = useCart.getState().cart.basket.lines.find(({ id }) => id === lineId);
  if (current) stepQuantity(current, by);
}

export function CartLines({ quote }: { quote: CartQuote }): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const { amount, price, number } = formats;
  const selectedId = useCart((state) => state.selectedLineId) ?? quote.lines.at(-1)?.id;
  return (
    <ul className="cart-lines" aria-label={t('fields.lines')}>
      {quote.lines.map((quoted, index) => {
        const line = quote.basket.lines[index];
        const { id, amounts, surcharge } = quoted;
        const name = goodsName(quoted);
        const shortage = quote.shortages.find(({ variantId }) => variantId === stockIdOf(quoted));
        const details = [
          perUnit(price(quoted.unitPrice), quoted),
          quoted.priceList?.name,
          surcharge > 0 && `+${amount(surcharge)}`,
          amounts.lineDiscount > 0 && `−${amount(amounts.lineDiscount)}`,
        ];
        const stepper = (by: 1 | -1): ReactElement => (
          <button
            type="button"
            className="plain icon-button"
            tabIndex={-1}
            aria-label={t(by > 0 ? 'sell.more' : 'sell.fewer', { name })}
            disabled={!line}
            onClick={() => step(id, by)}
          >
            {by > 0 ? <IconPlus size={15} /> : <IconMinus size={15} />}
          </button>
        );
        return (
          <li
            key={id}
            ref={id === selectedId ? keepInView : undefined}
            data-selected={id === selectedId || undefined}
          >
            <button
              type="button"
              className="plain cart-line-name"
              onClick={() => line && showLineDialog({ line, quoted })}
            >
              <span className="two-lines">{name}</span>
              <span className="detail">{details.filter(Boolean).join(' · ')}</span>
              {quoted.plan && (
                <span className="detail cart-line-plan">
                  {thenText(quoted, shop, { t, ...formats })}
                  {quote.delivery && quoted.kind === 'physical' && ` · ${t('billing.plusShipping')}`}
                </span>
              )}
              {shortage && (
                <span className="detail cart-line-shortage">
                  {t('sell.shortage', {
                    quantity: withUnit(
                      number(shortage.available),
                      quote.context.products.find((product) => product.id === quoted.productId) ?? quoted,
                    ),
                  })}
                </span>
              )}
            </button>
            {stepper(-1)}
            <span className="cart-line-quantity">{number(quoted.quantity)}</span>
            {stepper(1)}
            <span className="amount cart-line-amount">{amount(amounts.subtotal - amounts.lineDiscount)}</span>
          </li>
        );
      })}
    </ul>
  );
}
