import { Button, Group, Stack } from '@mantine/core';
import { isMoneyAccount } from '@shared/postings/accounts';
import type { Slip } from '@shared/postings/slip';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { reverseSlip } from '../../books/commands/slips';
import { reversalOf } from '../../books/queries/postings';
import { readAll } from '../../books/queries/rows';
import { Dialog } from '../../controls/Dialog';
import { Figure, Labelled } from '../../controls/Figures';
import { ask } from '../../controls/confirm';
import { useClose } from '../../controls/dialogs';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useQuery } from '../../controls/useQuery';
import { slipPaper } from '../../documents/slipPapers';
import { wordingFor } from '../../documents/wording';
import { accountNamer } from '../../language/accounts';
import { actorText } from '../../language/history';
import { useAccountNames } from './accountNames';

export function SlipDetails({ slip }: { slip: Slip }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, tills, formats } = useSession();
  const close = useClose();
  const nameOf = useAccountNames();
  const { id, kind, number, day, from, to, amount, fee, party, note, reverses, actor } = slip;
  const reversal = useQuery(reversalOf, id);
  const facts = [
    [t('fields.day'), formats.day(day)],
    ...(amount > 0 ? [from, to] : [to, from]).map((account, side) => [
      t(isMoneyAccount(account) ? (side === 0 ? 'money.fromAccount' : 'money.toAccount') : 'money.category'),
      nameOf(account),
    ]),
    [t(`money.parties.${kind}`), party],
    [t('fields.note'), [reverses && t('money.reverses', reverses), note].filter(Boolean).join(' · ')],
    [t('purchases.by'), actor.name && actorText(actor)],
    [t('money.reversedBy'), reversal?.number],
  ] as const;
  const print = async (): Promise<void> =>
    showDocument(
      slipPaper(shop, slip, accountNamer(tills, await readAll(books.db, 'funds'), wordingFor(shop).t)),
    );
  const reverse = (): void =>
    ask({
      title: t('common.reverse'),
      text: t('money.reverseText', { number, amount: formats.money(Math.abs(amount)) }),
      danger: true,
      onYes: (once) => books.run(reverseSlip, { id }, once).then(close),
    });
  return (
    <Dialog title={`${t(`money.slips.${kind}`)} ${number}`} size={440}>
      <Stack gap={6}>
        {facts.map(
          ([label, value]) =>
            value && (
              <Labelled key={label} label={label}>
                {value}
              </Labelled>
            ),
        )}
        {fee !== 0 && <Figure label={t('fields.fee')} amount={Math.abs(fee)} />}
        <Figure strong label={t('fields.amount')} amount={Math.abs(amount)} />
        <Group justify="flex-end" gap="sm" mt="xs">
          {!reverses && reversal === null && (
            <Button variant="default" onClick={reverse}>
              {t('common.reverse')}
            </Button>
          )}
          <ActionButton variant="filled" data-autofocus action={print}>
            {t('documents.print')}
          </ActionButton>
        </Group>
      </Stack>
    </Dialog>
  );
}
