import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { type Session, useSession } from '../app/session';
import { permit } from '../commands/staff';
import { notifyError } from '../controls/notify';
import { useAction } from '../controls/useAction';
import type { Reader } from '../controls/usePaged';
import { saveFile } from '../host/files';
import { type CsvLayout, listAsCsv } from './csv';

type Layouts = typeof import('./layouts');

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
    const chosen = await layout(await import('./layouts'), session);
    await saveFile(`${chosen.name}.csv`, await listAsCsv(read, chosen));
  };
  return (
    <Button variant="default" size={size} flex="none" loading={action.busy} onClick={() => action.run(save)}>
      {t('common.export')}
    </Button>
  );
}
