import type { OrderFile } from '@shared/orders/order';
import { isBeforeShipping } from '@shared/orders/status';
import { TENDER_METHODS } from '@shared/payments/tender';
import { liveShipment } from '@shared/shipping/shipment';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { expectPayment } from '../../../books/commands/payments';
import { PickOne } from '../../../controls/Choice';
import { notify } from '../../../controls/notify';
import { useSession } from '../../../controls/session';
import { useNotifyingAction } from '../../../controls/useAction';

/** How a delivery's balance is to be paid, which decides what its label collects. */
export function ExpectedMethod({ file }: { file: OrderFile }): ReactElement | null {
  const { t } = useTranslation();
  const { books } = useSession();
  const attempt = useNotifyingAction();
  const { id: orderId, delivery, status, expectedMethod } = file.order;
  if (!delivery || !isBeforeShipping(status)) return null;

  const change = async (method: (typeof TENDER_METHODS)[number] | null): Promise<void> => {
    await books.run(expectPayment, { orderId, method });
    if (liveShipment(file) && [method, expectedMethod].includes('cod')) notify(t('orders.reprintLabel'));
  };
  const offered = TENDER_METHODS.filter((method) =>
    ['cod', 'bank_transfer', expectedMethod].includes(method),
  );
  return (
    <PickOne
      mt={8}
      label={t('orders.paysBy')}
      none={t(expectedMethod === 'momo' ? 'methods.momo' : 'orders.paysByUnknown')}
      options={offered.map((value) => ({ value, label: t(`methods.${value}`) }))}
      value={offered.find((method) => method === expectedMethod)}
      onChange={(method) => attempt(() => change(method))}
    />
  );
}
