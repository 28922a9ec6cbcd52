import { SimpleGrid } from '@mantine/core';
import { DAYS_TO_PAY } from '@shared/billing/dueInvoice';
import { blankFields } from '@shared/billing/plan';
import { basketSchema } from '@shared/selling/basket';
import { goodsName } from '@shared/selling/goods';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { raiseDueInvoice } from '../../books/commands/dueInvoices';
import { FormDialog } from '../../controls/Dialog';
import { Detail, Figure } from '../../controls/Figures';
import { CountField } from '../../controls/NumberFields';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { thenText } from '../../documents/planWording';
import { replaceCart } from '../sell/cart';
import { type CartQuote, quoteCart } from '../sell/cartQuote';
import { CustomFieldsEditor } from './CustomFields';

/** Turns the cart into a request for payment. */
export function RaiseDialog({ opening }: { opening: CartQuote }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { cart, lines } = opening;
  const [days, setDays] = useState<number | null>(DAYS_TO_PAY);
  const [multiplier, setMultiplier] = useState<number | null>(1);
  const [fields, setFields] = useState(() => blankFields(lines.map(({ plan }) => plan)));
  const basket = { ...cart.basket, multiplier: multiplier ?? 1 };
  const quote = useLiveQuery(async () => {
    const checked = basketSchema.safeParse({ ...cart.basket, multiplier: multiplier ?? 1 }).data;
    return checked && quoteCart(session, { ...cart, basket: checked });
  }, [multiplier]);

  const raise = async (): Promise<void> => {
    const { dueId } = await session.books.run(
      raiseDueInvoice,
      { basket, days: days ?? DAYS_TO_PAY, fields, expectedTotal: quote?.totals.total },
      { id: cart.id },
    );
    replaceCart();
    go('billing', dueId);
  };

  return (
    <FormDialog title={t('billing.raise')} size={620} submitLabel={t('billing.raise')} onSubmit={raise}>
      <SimpleGrid cols={2} spacing="sm">
        <CountField data-autofocus label={t('fields.days')} value={days} onChange={setDays} />
        {lines.some(({ plan }) => plan) && (
          <CountField label={t('fields.multiplier')} value={multiplier} onChange={setMultiplier} />
        )}
      </SimpleGrid>
      <CustomFieldsEditor fields={fields} onChange={setFields} />
      {quote?.lines.map(
        (line) =>
          line.plan && (
            <Detail key={line.id}>
              {goodsName(line)}: {thenText(line, session.shop, { t, ...session.formats })}
            </Detail>
          ),
      )}
      {quote && <Figure strong label={t('totals.total')} amount={quote.totals.total} />}
    </FormDialog>
  );
}
