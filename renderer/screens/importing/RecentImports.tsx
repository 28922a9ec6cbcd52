import { Button } from '@mantine/core';
import type { ImportKind } from '@shared/importing/fields';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { permit } from '../../books/commands/staff';
import { undoImport } from '../../books/commands/undoImport';
import { recentImports } from '../../books/queries/imports';
import { RowsTable } from '../../controls/ListTable';
import { Section } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';
import { closeImport } from './importState';

export function UndoButton({ importId, size }: { importId: string; size?: 'compact-sm' }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const undo = async (): Promise<void> => {
    await undoImport(books, importId, { actor: await books.run(permit, 'catalogue') });
    closeImport();
  };
  return (
    <Button
      variant="default"
      size={size}
      onClick={() =>
        ask({ title: t('importing.undo'), text: t('importing.undoQuestion'), danger: true, onYes: undo })
      }
    >
      {t('importing.undo')}
    </Button>
  );
}

export function RecentImports({ kind }: { kind: ImportKind }): ReactElement | null {
  const { t } = useTranslation();
  const { formats } = useSession();
  const runs = useQuery(recentImports, kind);
  if (!runs?.length) return null;
  return (
    <Section title={t('importing.recent')}>
      <RowsTable
        rows={runs}
        columns={[
          { heading: t('common.date'), width: 170, cell: ({ at }) => formats.dateTime(at) },
          { heading: t('importing.file'), cell: ({ fileName }) => fileName },
          {
            heading: t('importing.changed'),
            isAmount: true,
            cell: ({ count }) => formats.number(String(count)),
          },
          {
            heading: t('orders.columns.status'),
            width: 190,
            cell: ({ id, isUndone }) =>
              isUndone ? t('importing.undone') : <UndoButton importId={id} size="compact-sm" />,
          },
        ]}
      />
    </Section>
  );
}
