import { Button, Group, Text } from '@mantine/core';
import { type Product, sellableVariants } from '@shared/catalogue/product';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { inBatches, makeCodes } from '../../books/commands/catalogue';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { showLabels } from '../priceLabels/LabelsDialog';
import { BulkDialog } from './BulkDialog';

interface SelectionProps {
  ticked: number;
  /** Reads the ticked products or, if none is ticked, all that match the filters. */
  read: () => Promise<Product[]>;
  onClear: () => void;
}

export function Selection({ ticked, read, onClear }: SelectionProps): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const change = async (): Promise<void> => {
    const products = await read();
    openDialog(<BulkDialog products={products} />);
  };
  const label = async (): Promise<void> =>
    showLabels(
      (await read()).flatMap((product) =>
        sellableVariants(product).map((variant) => ({ product, variant, copies: 1 })),
      ),
    );
  const code = async (): Promise<void> => {
    const lacking = (await read()).filter((product) =>
      sellableVariants(product).some(({ sku, barcode }) => !sku || !barcode),
    );
    if (lacking.length === 0) return notify(t('catalogue.allCoded'));
    ask({
      title: t('catalogue.makeCodes'),
      text: t('catalogue.makeCodesHint', { count: lacking.length }),
      onYes: () =>
        inBatches(lacking, (batch) => books.run(makeCodes, { productIds: batch.map(({ id }) => id) })),
    });
  };
  return (
    <Group gap="xs">
      <Text size="sm" c={ticked > 0 ? undefined : 'dimmed'}>
        {ticked > 0 ? t('catalogue.ticked', { count: ticked }) : t('catalogue.allListed')}
      </Text>
      <ActionButton size="xs" action={change}>
        {t('catalogue.change')}
      </ActionButton>
      <ActionButton size="xs" action={label}>
        {t('priceLabels.title')}
      </ActionButton>
      <ActionButton size="xs" action={code}>
        {t('catalogue.makeCodes')}
      </ActionButton>
      {ticked > 0 && (
        <Button size="xs" variant="subtle" onClick={onClear}>
          {t('catalogue.untick')}
        </Button>
      )}
    </Group>
  );
}
