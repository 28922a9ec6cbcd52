import { Button, Group, SimpleGrid } from '@mantine/core';
import { sumBy, toMajor } from '@shared/money/money';
import { matches, searchFor, termsOf } from '@shared/search/search';
import { figure } from '@shared/sheets/writeCsv';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { reverseSupplierPayment } from '../../books/commands/suppliers';
import {
  type AccountLine,
  listSuppliers,
  readSupplierAccount,
  withDebts,
} from '../../books/queries/purchases';
import { readRows } from '../../books/queries/rows';
import { ExportMenu } from '../../controls/ExportButton';
import { Figure, Stat } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import { LongRows } from '../../controls/LongRows';
import { AddButton, Empty, Hint, Page } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { ask } from '../../controls/confirm';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useScreenState } from '../../controls/useScreenState';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useQuery } from '../../controls/useQuery';
import { type Exported } from '../../spreadsheets/saving';
import { showPayDialog, showSupplierDialog } from './SupplierDialogs';
import { startSheet } from './sheet';

export function SupplierList(): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const [query, setQuery] = useScreenState('query', '');
  const suppliers = useQuery(listSuppliers);
  const search = searchFor(query);
  const rows = suppliers?.filter(
    ({ name, phone, taxCode }) => search.compact === '' || matches(termsOf([name], [phone, taxCode]), search),
  );
  return (
    <>
      <Group gap="md" wrap="nowrap">
        <SearchBox placeholder={t('purchases.searchSuppliers')} value={query} onChange={setQuery} />
        <Figure
          strong
          label={t('purchases.debtInAll')}
          amount={sumBy(rows ?? [], ({ debt }) => Math.max(0, debt))}
        />
        <AddButton minor label={t('purchases.addSupplier')} onClick={() => showSupplierDialog()} />
      </Group>
      <div className="panel list-panel" aria-busy={!rows}>
        {rows?.length === 0 &&
          (query ? (
            <Empty title={t('common.noMatch')} />
          ) : (
            <Empty title={t('purchases.noSuppliers')} hint={t('purchases.noSuppliersHint')} />
          ))}
        {rows && rows.length > 0 && (
          <LongRows
            rows={rows}
            onOpen={({ id }) => go('stock', `supplier:${id}`)}
            columns={[
              { heading: t('fields.name'), cell: ({ name }) => <span className="row-name">{name}</span> },
              { heading: t('fields.phone'), cell: ({ phone }) => phone },
              { heading: t('purchases.bought'), isAmount: true, cell: ({ bought }) => formats.money(bought) },
              {
                heading: t('purchases.debt'),
                isAmount: true,
                cell: ({ debt }) => <b>{formats.money(debt)}</b>,
              },
            ]}
          />
        )}
      </div>
    </>
  );
}

function documentOf({ entry }: AccountLine): { id: string; number: string } | null {
  return 'kind' in entry ? entry : entry.document;
}

export function SupplierPage({ id }: { id: string }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const read = useLiveQuery(async () => {
    const [supplier] = await withDebts(books.db, await readRows(books.db, 'suppliers', [id]));
    return supplier && { supplier, account: await readSupplierAccount(books.db, id) };
  }, [books, id]);
  if (!read) return null;
  const { supplier, account } = read;
  const { name, phone, taxCode, address, note, debt, bought } = supplier;
  const whatOf = ({ entry }: AccountLine): string =>
    ('kind' in entry
      ? [t(`purchases.kinds.${entry.kind}`), entry.reference]
      : [
          t(`purchases.entries.${entry.reverses ? 'reversal' : entry.type}`),
          entry.method && t(`methods.${entry.method}`),
          entry.note,
        ]
    )
      .filter(Boolean)
      .join(' · ');
  const reversed = new Set(account.map(({ entry }) => 'reverses' in entry && entry.reverses));
  const reverseButton = ({ entry }: AccountLine): ReactElement | false =>
    'method' in entry &&
    entry.method !== null &&
    !entry.reverses &&
    !reversed.has(entry.id) && (
      <Button
        size="compact-xs"
        variant="subtle"
        color="gray"
        onClick={() =>
          ask({
            title: t('common.reverse'),
            text: t('purchases.reverseText', { amount: formats.money(entry.amount) }),
            onYes: (once) => books.run(reverseSupplierPayment, { paymentId: entry.id }, once),
          })
        }
      >
        {t('common.reverse')}
      </Button>
    );
  const headings = [
    t('common.date'),
    t('purchases.number'),
    t('purchases.entry'),
    t('fields.amount'),
    t('purchases.debt'),
  ] as const;
  const exported = (): Exported => ({
    name: 'supplier',
    rows: [
      headings,
      ...account
        .toReversed()
        .map((line) => [
          line.entry.day,
          documentOf(line)?.number ?? '',
          whatOf(line),
          ...[line.change, line.debt].map((amount) => figure(toMajor(amount, shop.currency))),
        ]),
    ],
  });

  return (
    <Page
      hasBack
      title={name}
      actions={
        <>
          <Button variant="default" onClick={() => showSupplierDialog(supplier)}>
            {t('common.edit')}
          </Button>
          <ActionButton
            action={() => startSheet(session, 'purchase', { supplier: { name, phone, taxCode, address } })}
          >
            {t('purchases.start.purchase')}
          </ActionButton>
          <Button onClick={() => showPayDialog(supplier, 'payment')}>{t('purchases.money.payment')}</Button>
        </>
      }
    >
      <SimpleGrid cols={3} spacing="xs">
        <Stat label={t(debt < 0 ? 'purchases.owedToUs' : 'purchases.debt')}>
          {formats.money(Math.abs(debt))}
        </Stat>
        <Stat label={t('purchases.bought')}>{formats.money(bought)}</Stat>
        <Group justify="flex-end" align="flex-end" gap="xs">
          <Button size="xs" variant="default" onClick={() => showPayDialog(supplier, 'refund')}>
            {t('purchases.money.refund')}
          </Button>
          <ExportMenu size="xs" content={exported} />
        </Group>
      </SimpleGrid>
      {(phone || taxCode || address || note) && (
        <Hint>
          {[phone, taxCode && `${t('fields.taxCode')} ${taxCode}`, address, note].filter(Boolean).join(' · ')}
        </Hint>
      )}
      <div className="panel list-panel" tabIndex={0}>
        {account.length === 0 ? (
          <Empty title={t('purchases.noDocuments')} />
        ) : (
          <LongRows
            rows={account}
            columns={[
              { heading: headings[0], cell: ({ entry }) => formats.dateTime(entry.at) },
              {
                heading: headings[1],
                cell: (line) => {
                  const document = documentOf(line);
                  return (
                    document && (
                      <LinkTo screen="stock" id={`document:${document.id}`}>
                        {document.number}
                      </LinkTo>
                    )
                  );
                },
              },
              { heading: headings[2], cell: whatOf },
              { heading: headings[3], isAmount: true, cell: ({ change }) => formats.money(change) },
              { heading: headings[4], isAmount: true, cell: (line) => <b>{formats.money(line.debt)}</b> },
              { heading: '', width: 90, cell: reverseButton },
            ]}
          />
        )}
      </div>
    </Page>
  );
}
