import type { HostReplies } from '@shared/host/contract';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { host, isDesktop } from '../../host/host';
import { usePreferences } from '../../host/preferences';
import { SelectField } from '../Fields';
import { setPreferences } from '../preferences';

/** In browser mode the browser's print dialog chooses the printer. */
export function PrinterSelect(): ReactElement | null {
  const { t } = useTranslation();
  const printer = usePreferences((preferences) => preferences.printer);
  const [printers, setPrinters] = useState<HostReplies['listPrinters']>([]);
  useEffect(() => {
    if (isDesktop) host('listPrinters', {}).then(setPrinters, () => setPrinters([]));
  }, []);
  if (!isDesktop) return null;
  const listed =
    printer === '' || printers.some(({ name }) => name === printer)
      ? printers
      : [...printers, { name: printer, label: printer }];
  return (
    <SelectField
      label={t('documents.printer')}
      value={printer}
      data={[
        { value: '', label: t('documents.askForPrinter') },
        ...listed.map(({ name, label }) => ({ value: name, label })),
      ]}
      onChange={(name) => setPreferences({ printer: name })}
    />
  );
}
