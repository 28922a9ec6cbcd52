import { Button } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type RateTable, removeRate } from '../../books/commands/rates';
import { type Rows } from '../../books/queries/rows';
import { FormDialog } from '../../controls/Dialog';
import { type ListColumn, RowsTable } from '../../controls/ListTable';
import { AddButton, Section } from '../../controls/Page';
import { type Bind, bindTo } from '../../controls/bind';
import { ask } from '../../controls/confirm';
import { useSession } from '../../controls/session';
import { useAll } from '../../controls/useQuery';

interface RateListProps<Table extends RateTable> {
  table: Table;
  columns: ListColumn<Rows[Table]>[];
  blank: () => Rows[Table];
  save: (row: Rows[Table]) => Promise<void>;
  children: (bind: Bind<Rows[Table]>, row: Rows[Table]) => ReactNode;
}

/** A short list of settings, each edited in a dialog. */
export function RateList<Table extends RateTable>({
  table,
  columns,
  blank,
  save,
  children,
}: RateListProps<Table>): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const name: RateTable = table;
  const rows = useAll(table);
  const [draft, setDraft] = useState<Rows[Table] | null>(null);
  const isSaved = rows?.some(({ id }) => id === draft?.id);
  const remove = (id: string): void =>
    ask({
      title: t('settings.removeTitle'),
      text: t('settings.removeText'),
      yes: t('common.remove'),
      danger: true,
      onYes: (once) => books.run(removeRate, { table, id }, once).then(() => setDraft(null)),
    });
  return (
    <Section
      title={t(`settings.${name}.title`)}
      action={<AddButton minor label={t(`settings.${name}.add`)} onClick={() => setDraft(blank())} />}
      hint={t(`settings.${name}.hint`)}
    >
      {rows && rows.length > 0 && <RowsTable rows={rows} columns={columns} onOpen={setDraft} />}
      {draft && (
        <FormDialog
          title={t(isSaved ? 'common.edit' : `settings.${name}.add`)}
          size={620}
          onSubmit={() => save(draft)}
          onClose={() => setDraft(null)}
          aside={
            isSaved && (
              <Button variant="subtle" color="red" onClick={() => remove(draft.id)}>
                {t('common.remove')}
              </Button>
            )
          }
        >
          {children(
            bindTo(draft, (changes) => setDraft({ ...draft, ...changes })),
            draft,
          )}
        </FormDialog>
      )}
    </Section>
  );
}
