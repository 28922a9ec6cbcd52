import type { HostReplies } from '@shared/host/contract';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { host, isDesktop } from '../../host/host';
import { usePreferences } from '../../host/preferences';
import { SelectField } from '../Fields';
import { setPreferences } from '../preferences';

interface SystemPrinterProps {
  label: string;
  /** The label of the "no printer" option. */
  none: string;
  value: string;
  onChange: (name: string) => void;
}

/** One of the system's printers. The chosen one stays in the list while it is unplugged. */
export function SystemPrinterField({ none, ...field }: SystemPrinterProps): ReactElement {
  const { value } = field;
  const [printers, setPrinters] = useState<HostReplies['listPrinters']>([]);
  useEffect(() => void host('listPrinters', {}).then(setPrinters, () => setPrinters([])), []);
  const listed =
    value === '' || printers.some(({ name }) => name === value)
      ? printers
      : [...printers, { name: value, label: value }];
  return (
    <SelectField
      {...field}
      data={[{ value: '', label: none }, ...listed.map(({ name, label }) => ({ value: name, label }))]}
    />
  );
}

/** In browser mode the browser's print dialog chooses the printer. */
export function PrinterSelect({
  setting = 'printer',
}: {
  setting?: 'printer' | 'labelPrinter';
}): ReactElement | null {
  const { t } = useTranslation();
  const printer = usePreferences((preferences) => preferences[setting]);
  if (!isDesktop) return null;
  return (
    <SystemPrinterField
      label={t('documents.printer')}
      none={t('documents.askForPrinter')}
      value={printer}
      onChange={(name) => setPreferences({ [setting]: name })}
    />
  );
}
