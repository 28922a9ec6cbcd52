import { Button, Group, Text, TextInput, Textarea } from '@mantine/core';
import { validate } from '@shared/input';
import { basketSchema } from '@shared/selling/basket';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Dialog, FormDialog } from '../../controls/Dialog';
import { DiscountField } from '../../controls/DiscountField';
import { Detail } from '../../controls/Figures';
import { Empty } from '../../controls/Page';
import { Picker } from '../../controls/Picker';
import { useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { changeBasket, useCart } from './cart';
import { quoteCart } from './cartQuote';
import { resumeCart, useParkedCarts } from './parking';

export function DiscountDialog(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const cart = useCart((state) => state.cart);
  const [couponCode, setCouponCode] = useState(cart.basket.couponCode);
  const [discount, setDiscount] = useState(cart.basket.discount);
  const apply = async (): Promise<void> => {
    const basket = validate(basketSchema, { ...cart.basket, couponCode, discount });
    const { problems } = await quoteCart(session, { ...cart, basket });
    const problem = problems.find(({ code }) => code.startsWith('coupon') || code === 'discountTooLarge');
    if (problem) throw problem;
    changeBasket({ couponCode, discount });
  };
  return (
    <FormDialog title={t('fields.discount')} size={420} submitLabel={t('common.apply')} onSubmit={apply}>
      <TextInput
        data-autofocus
        label={t('fields.couponCode')}
        autoComplete="off"
        value={couponCode}
        onChange={(event) => setCouponCode(event.target.value)}
      />
      <DiscountField label={t('sell.orderDiscount')} value={discount} onChange={setDiscount} />
    </FormDialog>
  );
}

export function NotesDialog(): ReactElement {
  const { t } = useTranslation();
  const { basket } = useCart((state) => state.cart);
  const [customerNote, setCustomerNote] = useState(basket.customerNote);
  const [staffNote, setStaffNote] = useState(basket.staffNote);
  return (
    <FormDialog title={t('sell.notes')} onSubmit={() => changeBasket({ customerNote, staffNote })}>
      <Textarea
        data-autofocus
        rows={3}
        label={t('fields.customerNote')}
        description={t('sell.customerNoteHint')}
        value={customerNote}
        onChange={(event) => setCustomerNote(event.target.value)}
      />
      <Textarea
        rows={3}
        label={t('fields.staffNote')}
        description={t('sell.staffNoteHint')}
        value={staffNote}
        onChange={(event) => setStaffNote(event.target.value)}
      />
    </FormDialog>
  );
}

export function ParkedDialog(): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const close = useClose();
  const { formats } = session;
  const carts = useParkedCarts();
  const action = useAction();
  if (!carts) return null;
  return (
    <Dialog title={t('sell.parkedCarts')} size={560}>
      {carts.length === 0 && <Empty title={t('sell.noParked')} hint={t('sell.noParkedHint')} />}
      <Picker
        rows={carts.toReversed()}
        keyOf={({ id }) => id}
        onPick={(cart) => action.run(() => resumeCart(session, cart).then(close))}
      >
        {({ label, parkedAt, total }) => (
          <>
            <div>
              <Text size="sm" fw={550} lineClamp={2}>
                {label}
              </Text>
              <Detail>{formats.dateTime(parkedAt)}</Detail>
            </div>
            <span className="amount">{formats.money(total)}</span>
          </>
        )}
      </Picker>
      <ErrorNote error={action.error} />
      <Group justify="flex-end" mt="sm">
        <Button variant="default" onClick={close}>
          {t('common.goBack')}
        </Button>
      </Group>
    </Dialog>
  );
}
