import { Button, type ButtonProps, Menu } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { permit } from '../books/commands/staff';
import type { Reader } from '../books/queries/lists';
import { saveFile } from '../host/files';
import {
  EXPORT_FORMATS,
  type ExportLayout,
  type Exported,
  exportBlob,
  wholeList,
} from '../spreadsheets/saving';
import { notifyError } from './notify';
import { type Session, useSession } from './session';
import { useAction } from './useAction';

interface ExportMenuProps extends ButtonProps {
  label?: string;
  content: () => Exported | Promise<Exported>;
}

/** Saves some rows as a workbook or as CSV. */
export function ExportMenu({ label, content, ...button }: ExportMenuProps): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const action = useAction((error) => notifyError(error, formats));
  const save = (format: (typeof EXPORT_FORMATS)[number]): void =>
    action.run(async () => {
      const exported = await content();
      await saveFile(`${exported.name}.${format}`, await exportBlob(exported, format));
    });
  return (
    <Menu position="bottom-end" transitionProps={{ duration: 0 }}>
      <Menu.Target>
        <Button variant="default" flex="none" loading={action.busy} {...button}>
          {label ?? t('common.export')}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {EXPORT_FORMATS.map((format) => (
          <Menu.Item key={format} onClick={() => save(format)}>
            {t(`sheets.formats.${format}`)}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

type Layouts = typeof import('../spreadsheets/exportLayouts');

interface ExportButtonProps<Row> {
  read: Reader<Row>;
  layout: (layouts: Layouts, session: Session) => ExportLayout<Row> | Promise<ExportLayout<Row>>;
  size?: 'xs';
}

/** Exports every row that matches the list's filters. */
export function ExportButton<Row>({ read, layout, size }: ExportButtonProps<Row>): ReactElement {
  const session = useSession();
  const content = async (): Promise<Exported> => {
    await session.books.run(permit, 'reports');
    return wholeList(read, await layout(await import('../spreadsheets/exportLayouts'), session));
  };
  return <ExportMenu size={size} content={content} />;
}
