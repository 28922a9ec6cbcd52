import { Button, Group, Text } from '@mantine/core';
import type { CodQuestion } from '@shared/cod/statement';
import { type Shipment, codDue, codHeld } from '@shared/shipping/shipment';
import { type Instant, addHours } from '@shared/time/days';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging } from '../../books/queries/lists';
import { type CodHolder, listCod, listCodHolders, listQuestions } from '../../books/queries/shipping';
import { Badge } from '../../controls/Badge';
import { Choice } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { ListTable, RowsTable } from '../../controls/ListTable';
import { Empty, Page, Section } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useCheckedRows } from '../../controls/useCheckedRows';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { CaptureDialog } from './CaptureDialog';
import { showImportDialog } from './ImportDialog';
import { Questions } from './Questions';

function Since({ at, holder }: { at: Instant | null; holder: CodHolder }): ReactElement | null {
  const { t } = useTranslation();
  const { formats } = useSession();
  const [now] = useState(() => new Date().toISOString());
  if (!at) return null;
  return (
    <Group gap="xs">
      {formats.dateTime(at)}
      {holder.carrier && addHours(at, holder.carrier.remitDays * 24) < now && (
        <Badge color="red">{t('cod.overdue')}</Badge>
      )}
    </Group>
  );
}

function HolderPage({
  holder,
  questions,
}: {
  holder: CodHolder;
  questions: readonly CodQuestion[];
}): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const { carrier } = holder;
  const carrierId = carrier?.id ?? null;
  const [state, setState] = useState<'due' | 'held'>(holder.held > 0 ? 'held' : 'due');
  const paged = usePaged(
    useCallback(
      (paging: Paging) => listCod(books.db, shop.mode, carrierId, state, paging),
      [books, shop.mode, carrierId, state],
    ),
    200,
  );
  const { chosen, column } = useCheckedRows(paged.rows ?? [], ({ orderNumber }) => orderNumber);
  const capture = (shipments: readonly Shipment[]): void =>
    openDialog(<CaptureDialog shipments={shipments} state={state} isDriver={carrier?.kind === 'driver'} />);
  const actions = (
    <>
      {carrier && (
        <Button variant="default" onClick={() => showImportDialog(carrier)}>
          {t('cod.import')}
        </Button>
      )}
      <ExportButton read={paged.read} layout={(layouts, session) => layouts.cod(session)} />
      <Button disabled={chosen.length === 0} onClick={() => capture(chosen)}>
        {t(`cod.capture.${state}`)}
      </Button>
    </>
  );
  return (
    <Page hasBack title={carrier?.name ?? t('shipping.noCarrier')} actions={actions}>
      <Questions questions={questions.filter((question) => question.carrierId === carrierId)} />
      <Group>
        <Choice
          hideLabel
          label="COD"
          options={['due', 'held']}
          labelOf={(option) => `${t(`cod.${option}`)}: ${formats.money(holder[option])}`}
          value={state}
          onChange={setState}
        />
      </Group>
      <ListTable
        paged={paged}
        keyOf={({ id }) => id}
        onOpen={(shipment) => capture([shipment])}
        empty={<Empty title={t('shipping.empty')} />}
        columns={[
          column,
          { heading: t('common.order'), cell: ({ orderNumber }) => orderNumber },
          { heading: t('fields.recipient'), cell: ({ recipient }) => recipient },
          { heading: t('fields.trackingNumber'), cell: ({ trackingNumber }) => trackingNumber },
          {
            heading: t('cod.since'),
            cell: ({ shippedAt, cod }) => (
              <Since at={state === 'due' ? shippedAt : (cod.collectedAt ?? shippedAt)} holder={holder} />
            ),
          },
          {
            heading: t('fields.amount'),
            isAmount: true,
            cell: (shipment) => formats.money(state === 'due' ? codDue(shipment) : codHeld(shipment)),
          },
        ]}
      />
      <Text size="xs" c="dimmed">
        {t('shipping.ticksHint')}
      </Text>
    </Page>
  );
}

const keyOf = ({ carrier }: CodHolder): string => carrier?.id ?? 'none';

export default function CodScreen({ id }: { id?: string }): ReactElement | null {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const holders = useQuery(listCodHolders, shop.mode);
  const questions = useQuery(listQuestions, shop.mode) ?? [];
  if (!holders) return null;
  const opened = holders.find((holder) => keyOf(holder) === id);
  if (opened) return <HolderPage key={id} holder={opened} questions={questions} />;
  return (
    <Page title={t('screens.cod')}>
      <Section title={t('cod.whoHolds')}>
        <RowsTable
          rows={holders}
          keyOf={keyOf}
          onOpen={(holder) => go('cod', keyOf(holder))}
          columns={[
            {
              heading: t('fields.carrier'),
              cell: ({ carrier }) => <b>{carrier?.name ?? t('shipping.noCarrier')}</b>,
            },
            { heading: t('cod.due'), isAmount: true, cell: ({ due }) => formats.money(due) },
            { heading: t('cod.held'), isAmount: true, cell: ({ held }) => <b>{formats.money(held)}</b> },
            { heading: t('cod.since'), cell: (holder) => <Since at={holder.heldSince} holder={holder} /> },
            { heading: t('cod.fees'), isAmount: true, cell: ({ fees }) => formats.money(fees) },
          ]}
        />
        <Text size="xs" c="dimmed">
          {t('cod.hint')}
        </Text>
      </Section>
      <Questions questions={questions} />
    </Page>
  );
}
