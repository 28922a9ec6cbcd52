import { Group, Text } from '@mantine/core';
import { parsePhone } from '@shared/customers/phone';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readBuyer, findDuplicateOrders } from '../../books/queries/chat';
import { Badge } from '../../controls/Badge';
import { Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useSearchQuery } from '../../controls/useSearchQuery';
import type { Draft } from './draft';

/** Shows what happened to earlier parcels to this phone number, and any recent order that this one may duplicate. */
export function BuyerRecord({ draft }: { draft: Draft }): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const phone = parsePhone(draft.phone, shop.country);
  const { lines } = draft;
  const buyer = useSearchQuery(async () => {
    if (!phone) return null;
    const twins = await findDuplicateOrders(books, shop, phone, lines, new Date().toISOString());
    return { customer: await readBuyer(books, shop, phone), twins };
  }, [books, shop, phone, lines]);
  if (!buyer) return null;

  const { customer, twins } = buyer;
  const { delivered = 0, returned = 0 } = customer?.counts ?? {};
  return (
    <>
      <Group gap={6} role="status">
        {customer ? (
          <>
            <Text size="sm" fw={550}>
              {customer.name}
            </Text>
            <Badge>
              {t('customers.delivered')}: {delivered}
            </Badge>
            <Badge color={returned > 0 ? 'red' : 'gray'}>
              {t('customers.returned')}: {returned}
            </Badge>
          </>
        ) : (
          <Badge color="gray">{t('paste.newBuyer')}</Badge>
        )}
      </Group>
      {twins.slice(0, 2).map(({ id, number, createdAt, totals }) => (
        <Warning key={id}>
          {t('paste.duplicate', {
            number,
            time: formats.dateTime(createdAt),
            total: formats.money(totals.total),
          })}
        </Warning>
      ))}
    </>
  );
}
