import { Button, Group } from '@mantine/core';
import { isGtin } from '@shared/catalogue/barcodes';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Detail } from '../../controls/Figures';
import { Warning } from '../../controls/Page';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { useSession } from '../../controls/session';
import { itemFromSearch, showQuickProduct } from '../products/QuickProduct';
import { addProduct, useUnknownCode } from './adding';
import { useCart } from './cart';

/** Offers to add what was scanned and not found. It takes no keys of its own, so scanning can go on. */
export function UnknownCode(): ReactElement | null {
  const { t } = useTranslation();
  const { shop } = useSession();
  const { text, cartId } = useUnknownCode();
  const isShown = useCart((state) => state.cart.id) === cartId;
  const dismiss = (): void => useUnknownCode.setState({ cartId: '' });
  const add = (): void =>
    showQuickProduct(itemFromSearch(text), ({ product }) => {
      dismiss();
      addProduct(product);
    });
  useShortcuts({ 'Alt+N': isShown ? add : undefined });
  if (!isShown) return null;
  return (
    <Warning flex="none" withCloseButton closeButtonLabel={t('common.close')} onClose={dismiss}>
      <Group justify="space-between" gap="xs" wrap="nowrap">
        <div style={{ overflowWrap: 'anywhere' }}>
          {t('sell.nothingFound', { query: text })}
          {!shop.scale && text.startsWith('2') && isGtin(text, 13) && <Detail>{t('sell.scaleHint')}</Detail>}
        </div>
        <Button
          size="xs"
          variant="default"
          flex="none"
          rightSection={<Shortcut keys="Alt+N" />}
          onClick={add}
        >
          {t('sell.addUnknown')}
        </Button>
      </Group>
    </Warning>
  );
}
