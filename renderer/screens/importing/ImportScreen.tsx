import { Button, FileButton, Progress, Text } from '@mantine/core';
import { IMPORT_KINDS } from '@shared/importing/fields';
import { type ReactElement, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import { Badge } from '../../controls/Badge';
import { Detail } from '../../controls/Figures';
import { Empty, Page, Section, Warning } from '../../controls/Page';
import { notifyError } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { SHEET_TYPES } from '../../host/sheets';
import { inRowOrder } from '../../spreadsheets/problems';
import { MappingFields } from './MappingFields';
import { ProblemRows, SampleRows } from './SheetPreview';
import { closeImport, openImport, runImport, useImport } from './importState';

export default function ImportScreen({ id }: { id?: string }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const { open, reading, progress, activity, error } = useImport();
  const kind = open?.file.kind ?? IMPORT_KINDS.find((name) => name === id) ?? 'products';
  const isWriting = activity === 'writing' || activity === 'stopping';
  const isDone = progress !== null && progress.done === reading?.total;
  const problems = inRowOrder(reading?.problems ?? [], progress?.problems ?? []);
  const isUnclear = problems.some(({ code }) => code === 'unclearNumber' || code === 'assumedDayFirst');

  // A finished import must not stand in the way of one of another kind.
  const isLeftOver = isDone && id !== undefined && id !== kind;
  useEffect(() => {
    if (isLeftOver) closeImport();
  }, [isLeftOver]);

  const actions = open && (
    <>
      {!isWriting && (
        <Button variant={isDone ? undefined : 'default'} onClick={closeImport}>
          {t(isDone ? 'common.done' : 'common.cancel')}
        </Button>
      )}
      {isWriting && (
        <Button
          variant="default"
          loading={activity === 'stopping'}
          onClick={() => useImport.setState({ activity: 'stopping' })}
        >
          {t('importing.stop')}
        </Button>
      )}
      {!isWriting && !isDone && (
        <Button
          loading={activity === 'reading'}
          disabled={!reading?.total}
          onClick={() => void runImport(books).catch(notifyError)}
        >
          {t(progress ? 'billing.resume' : 'importing.start')}
        </Button>
      )}
    </>
  );

  return (
    <Page
      hasBack
      title={t(`importing.titles.${kind}`)}
      beside={open && <Text c="dimmed">{open.name}</Text>}
      actions={actions}
    >
      <ErrorNote error={error} />
      {!open && (
        <div className="panel list-panel">
          <Empty title={t('importing.choose')} hint={t(`importing.hints.${kind}`)}>
            <FileButton
              accept={SHEET_TYPES}
              inputProps={{ 'aria-label': t('cod.chooseFile') }}
              onChange={(file) => file && void openImport(shop, kind, file)}
            >
              {(props) => (
                <Button {...props} mt="xs" loading={activity === 'reading'}>
                  {t('cod.chooseFile')}
                </Button>
              )}
            </FileButton>
          </Empty>
        </div>
      )}
      {progress && reading && (
        <Section
          title={t(isDone ? 'importing.finished' : isWriting ? 'importing.running' : 'importing.stopped')}
        >
          <Progress value={(progress.done / reading.total) * 100} aria-label={t('importing.running')} />
          <Text size="sm" role="status">
            {t('importing.counts', { imported: progress.imported, unchanged: progress.unchanged })}
          </Text>
          {!isDone && <Detail>{t('importing.goOnSelling')}</Detail>}
        </Section>
      )}
      {open && !progress && (
        <Section
          title={t('importing.columns')}
          action={
            open.source && (
              <Badge>{t('importing.recognised', { source: t(`importing.sources.${open.source}`) })}</Badge>
            )
          }
        >
          <MappingFields mapping={open.mapping} headings={open.headings} />
          {isUnclear && <Warning>{t('importing.unclear')}</Warning>}
        </Section>
      )}
      {reading && !progress && (
        <Section title={t(`importing.found.${kind}`, { total: reading.total })}>
          <SampleRows kind={kind} records={reading.records} />
        </Section>
      )}
      {open && <ProblemRows problems={problems} file={open.file} headings={open.headings} />}
    </Page>
  );
}
