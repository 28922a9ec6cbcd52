import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { permit } from '../books/commands/staff';
import type { Reader } from '../books/queries/lists';
import { saveFile } from '../host/files';
import { type CsvLayout, listAsCsv } from '../spreadsheets/csv';
import { notifyError } from './notify';
import { type Session, useSession } from './session';
import { useAction } from './useAction';

type Layouts = typeof import('../spreadsheets/exportLayouts');

interface ExportButtonProps<Row> {
  read: Reader<Row>;
  layout: (layouts: Layouts, session: Session) => CsvLayout<Row> | Promise<CsvLayout<Row>>;
  size?: 'xs';
}

/** Saves all that the list's filters match. */
export function ExportButton<Row>({ read, layout, size }: ExportButtonProps<Row>): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const action = useAction((error) => notifyError(error, session.formats));
  const save = async (): Promise<void> => {
    await session.books.run(permit, 'reports');
    const chosen = await layout(await import('../spreadsheets/exportLayouts'), session);
    await saveFile(`${chosen.name}.csv`, await listAsCsv(read, chosen));
  };
  return (
    <Button variant="default" size={size} flex="none" loading={action.busy} onClick={() => action.run(save)}>
      {t('common.export')}
    </Button>
  );
}
