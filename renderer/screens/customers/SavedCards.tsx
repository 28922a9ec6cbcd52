import { Group } from '@mantine/core';
import type { Customer } from '@shared/customers/customer';
import type { SavedCard } from '@shared/payments/gatewayPayment';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { forgetCard, requestLink } from '../../books/commands/gateways';
import { cardsOf } from '../../books/queries/online';
import { AddButton, RemoveButton } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useConnected } from '../../controls/useOutbox';
import { useQuery } from '../../controls/useQuery';
import { cardName } from '../payments/GatewayActions';
import { showLinkDialog } from '../payments/LinkDialog';

export function SavedCards({ customer: { id } }: { customer: Customer }): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const attempt = useNotifyingAction();
  const hasStripe = useConnected(shop.mode).includes('stripe');
  const cards = useQuery(cardsOf, id, shop.mode) ?? [];
  if (!hasStripe && cards.length === 0) return null;

  const add = (): Promise<void> =>
    books
      .run(requestLink, { subject: { type: 'customer', id }, provider: 'stripe' })
      .then(() => showLinkDialog(id));
  const forget = (card: SavedCard): void =>
    ask({
      title: cardName(card),
      text: t('links.forgetText'),
      yes: t('common.remove'),
      danger: true,
      onYes: (once) => books.run(forgetCard, { cardId: card.id }, once),
    });

  return (
    <Group gap="xs">
      {cards.map((card) => (
        <Group key={card.id} className="panel" gap={0} pl="xs">
          {cardName(card)}
          <RemoveButton label={t('common.remove')} onClick={() => forget(card)} />
        </Group>
      ))}
      {hasStripe && <AddButton minor label={t('links.addCard')} onClick={() => attempt(add)} />}
    </Group>
  );
}
