import { Button, Group, Text } from '@mantine/core';
import { found } from '@shared/refusal';
import { outgoingParcel } from '@shared/shipping/booking';
import { CONNECTED_CARRIERS, type CarrierQuote, type ConnectedCarrier } from '@shared/shipping/carrierCalls';
import { type Parcel, type Shipment, weightOf } from '@shared/shipping/shipment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { readOrderFile } from '../../books/queries/orderFile';
import { readRow } from '../../books/queries/rows';
import { Badge } from '../../controls/Badge';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useConnected } from '../../controls/useOutbox';
import { onlineFor } from '../../host/online';
import { withListedWard } from '../../host/wards';

/** The connected service that a carrier's parcels can be booked with, if there is one. */
export function useBookable(carrierId: string | null): ConnectedCarrier | null {
  const { books, shop } = useSession();
  const connected = useConnected(shop.mode);
  const kind = useLiveQuery(
    async () => (await readRow(books.db, 'carriers', carrierId))?.kind,
    [books, carrierId],
  );
  return CONNECTED_CARRIERS.find((name) => name === kind && connected.includes(name)) ?? null;
}

export function CarrierQuoteLine({
  provider,
  orderId,
  parcel,
}: {
  provider: ConnectedCarrier;
  orderId: string;
  parcel: Parcel;
}): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [quote, setQuote] = useState<CarrierQuote | null>(null);
  const action = useAction();

  const fetchQuote = async (): Promise<void> => {
    const file = found(await readOrderFile(books.db, orderId));
    const weightGrams = parcel.weightGrams || weightOf(file.items);
    const outgoing = outgoingParcel(file, { ...parcel, weightGrams }, orderId);
    setQuote(
      await onlineFor(books, file.order.mode)('quoteParcel', {
        provider,
        parcel: await withListedWard(outgoing, books.host),
      }),
    );
  };

  return (
    <>
      <Group gap="sm">
        <Button size="xs" variant="default" loading={action.busy} onClick={() => action.run(fetchQuote)}>
          {t('shipping.getQuote')}
        </Button>
        {quote && (
          <Text size="sm" role="status">
            {[formats.money(quote.fee), quote.estimatedDelivery && formats.day(quote.estimatedDelivery)]
              .filter(Boolean)
              .join(' · ')}
          </Text>
        )}
      </Group>
      <ErrorNote error={action.error} />
    </>
  );
}

export function BookingBadge({ shipment: { booking } }: { shipment: Shipment }): ReactElement | null {
  const { t } = useTranslation();
  const { db } = useSession().books;
  const hasFailed = useLiveQuery(
    async () => booking?.stage === null && (await readRow(db, 'jobs', booking.reference))?.state === 'failed',
    [db, booking],
  );
  if (!booking) return null;
  const stage = hasFailed ? 'failed' : (booking.stage ?? 'waiting');
  return (
    <Badge color={stage === 'failed' || stage === 'lost' ? 'red' : stage === 'waiting' ? 'yellow' : 'gray'}>
      {t(`shipping.stages.${stage}`)}
    </Badge>
  );
}
