import { unitText } from '@shared/catalogue/units';
import { blankVariant } from '@shared/catalogue/variants';
import { dec } from '@shared/money/money';
import type { Match } from '@shared/purchasing/matching';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveProduct } from '../../books/commands/products';
import { newId } from '../../books/db/ids';
import { FormDialog } from '../../controls/Dialog';
import { NumberField } from '../../controls/NumberFields';
import { useSession } from '../../controls/session';
import { isFigure } from './sheet';

interface PackDialogProps {
  /** The goods that are in the pack. */
  base: Match;
  name: string;
  onAdded: (pack: Match) => void;
}

/** Adds to a product the pack size that a supplier's file uses as its unit. */
export function PackDialog({ base, name, onAdded }: PackDialogProps): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [factor, setFactor] = useState<string | null>(null);
  const add = async (once: { id: string }): Promise<void> => {
    const { id, values, price, asksPrice } = base.variant;
    const variant = {
      ...blankVariant(newId()),
      values,
      asksPrice,
      pack: { of: id, name, factor: factor ?? '' },
      price: dec(price)
        .times(isFigure(factor) ? factor : 1)
        .toDecimalPlaces(6)
        .toFixed(),
    };
    const product = { ...base.product, variants: [...base.product.variants, variant] };
    await books.run(saveProduct, { product }, once);
    onAdded({ product, variant });
  };
  return (
    <FormDialog title={base.product.name} size={400} onSubmit={add}>
      <NumberField
        data-autofocus
        label={t('purchases.howMany', { unit: name, own: unitText(base.product) })}
        value={factor}
        onChange={setFactor}
      />
    </FormDialog>
  );
}
