import type { LinesFile } from '@shared/purchasing/fileLines';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Warning } from '../../controls/Page';
import { useFormats } from '../../controls/session';
import { problemText } from '../../spreadsheets/problems';

export type Notes = Pick<LinesFile, 'notices' | 'problems'>;

export const NO_NOTES: Notes = { notices: [], problems: [] };

const MOST_SHOWN = 300;

/** Shows how an imported file was interpreted, and which parts of it were skipped. */
export function FileNotes({
  notes: { notices, problems },
  onClose,
}: {
  notes: Notes;
  onClose?: () => void;
}): ReactElement | null {
  const { t } = useTranslation();
  const formats = useFormats();
  if (notices.length + problems.length === 0) return null;
  const lines = [
    ...notices.map(({ code, value }) => t(`purchases.notices.${code}`, { value })),
    ...problems
      .slice(0, MOST_SHOWN)
      .map((problem) => `${t('importing.row')} ${problem.row}: ${problemText(problem, formats)}`),
  ];
  return (
    <Warning
      flex="none"
      withCloseButton={onClose !== undefined}
      closeButtonLabel={t('common.close')}
      title={problems.length > 0 && t('purchases.fileProblems', { count: problems.length })}
      onClose={onClose}
    >
      <div tabIndex={0} style={{ maxHeight: 100, overflow: 'auto', whiteSpace: 'pre-line' }}>
        {lines.join('\n')}
      </div>
    </Warning>
  );
}
