import { Anchor } from '@mantine/core';
import { type InvoiceBuyer as Buyer, invoiceBuyerSchema } from '@shared/eInvoices/buyer';
import { validate } from '@shared/input';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { openDialog } from '../../controls/dialogs';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { BuyerDialog, NO_BUYER } from '../eInvoices/dialogs';
import { changeBasket, useCart } from './cart';

function save(typed: Buyer): void {
  const isCleared = (typed.taxCode + typed.name).trim() === '';
  changeBasket({ invoiceBuyer: isCleared ? null : validate(invoiceBuyerSchema, typed) });
}

/** Names the buyer before the sale, so that the first e-invoice has their details and needs no replacement. */
export function InvoiceBuyer(): ReactElement {
  const { t } = useTranslation();
  const buyer = useCart(({ cart }) => cart.basket.invoiceBuyer);
  const show = (): void => openDialog(<BuyerDialog buyer={buyer ?? NO_BUYER} onSave={save} />);
  useShortcuts({ 'Alt+H': show });
  return (
    <Anchor component="button" size="sm" ta="left" truncate onClick={show}>
      {buyer ? `${t('eInvoices.one')}: ${buyer.name}` : t('eInvoices.nameBuyer')} <Shortcut keys="Alt+H" />
    </Anchor>
  );
}
