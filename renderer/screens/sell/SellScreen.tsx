import './sell.css';
import { VisuallyHidden } from '@mantine/core';
import { type MouseEvent, type ReactElement, useEffect, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { useLayers } from '../../controls/keys';
import { useNavigation } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { CartPanel } from './CartPanel';
import { ProductGrid } from './ProductGrid';
import { addScanned, afterScans } from './adding';
import { useScanner } from './scanner';

export function SellScreen(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const searchBox = useRef<HTMLInputElement>(null);
  const place = useNavigation((state) => state.place);
  const isCovered = useLayers((state) => state.layers.length > 0);

  // The search box handles scans into it by itself. While a dialog is open, only the payment dialog lets scans through.
  useScanner(
    (code) => afterScans(session, () => addScanned(session, code)),
    (field) =>
      isCovered
        ? Boolean(field?.closest('[role=dialog]')?.querySelector('[data-takes-scans]'))
        : field !== searchBox.current,
  );
  useEffect(() => {
    if (!isCovered) searchBox.current?.focus();
  }, [isCovered, place]);

  const refocus = (event: MouseEvent): void => {
    if (event.detail > 0 && useLayers.getState().layers.length === 0)
      setTimeout(() => useLayers.getState().layers.length === 0 && searchBox.current?.focus());
  };
  return (
    <div className="sell" role="presentation" onClick={refocus}>
      <VisuallyHidden component="h1">{t('screens.sell')}</VisuallyHidden>
      <div className="page">
        <ProductGrid searchBox={searchBox} />
      </div>
      <CartPanel />
    </div>
  );
}
