import { Button, FileButton, NativeSelect, Progress, Text } from '@mantine/core';
import { IMPORT_KINDS } from '@shared/importing/fields';
import { type ReactElement, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import { Badge } from '../../controls/Badge';
import { Detail } from '../../controls/Figures';
import { Empty, Page, Section, Warning } from '../../controls/Page';
import { notifyError } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { SHEET_TYPES } from '../../controls/sheetFiles';
import { ErrorNote } from '../../controls/useAction';
import { inRowOrder } from '../../spreadsheets/problems';
import { Findings } from './Findings';
import { MappingFields } from './MappingFields';
import { MarketplaceChoices } from './Marketplace';
import { RecentImports, UndoButton } from './RecentImports';
import { ProblemRows, SampleRows } from './SheetPreview';
import { chooseSheet, closeImport, openImport, runImport, useImport } from './importState';

export default function ImportScreen({ id }: { id?: string }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop } = session;
  const { open, reading, progress, purpose, activity, error } = useImport();
  const kind = open?.file.kind ?? IMPORT_KINDS.find((name) => name === id) ?? 'products';
  const isWriting = activity === 'writing' || activity === 'stopping';
  const isDone = progress !== null && progress.done === reading?.total;
  const problems = inRowOrder(reading?.problems ?? [], progress?.problems ?? []);
  const isUnclear = problems.some(({ code }) => code === 'unclearNumber' || code === 'assumedDayFirst');

  // Close a finished import or an abandoned preview when the user asks for another kind of import.
  const isLeftOver = (isDone || !progress) && id !== undefined && id !== kind;
  useEffect(() => {
    if (isLeftOver) closeImport();
  }, [isLeftOver]);

  const actions = open && (
    <>
      {!isWriting && progress?.importId && progress.imported > 0 && (
        <UndoButton importId={progress.importId} />
      )}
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
          disabled={!reading?.total || (open.marketplace !== null && purpose === null)}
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
      beside={open && <Text c="dimmed">{open.file.name}</Text>}
      actions={actions}
    >
      <ErrorNote error={error} />
      {!open && (
        <div className="panel list-panel">
          <Empty title={t('importing.choose')} hint={t(`importing.hints.${kind}`)}>
            <FileButton
              accept={SHEET_TYPES}
              inputProps={{ 'aria-label': t('cod.chooseFile') }}
              onChange={(file) => file && void openImport(session, kind, file)}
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
      {!open && <RecentImports kind={kind} />}
      {open && open.sheetNames.length > 1 && (!progress || isDone) && (
        <NativeSelect
          w={280}
          flex="none"
          label={t(isDone ? 'importing.nextSheet' : 'importing.sheet')}
          data={open.sheetNames}
          value={open.sheetName}
          onChange={(event) => void chooseSheet(shop, event.target.value).catch(notifyError)}
        />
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
      {reading && <Findings {...reading} />}
      {open?.marketplace && reading && !progress && (
        <MarketplaceChoices unknownItems={reading.unknownItems} />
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
          <MappingFields {...open} />
          {isUnclear && <Warning>{t('importing.unclear')}</Warning>}
        </Section>
      )}
      {reading && !progress && (
        <Section title={t('importing.firstRows')}>
          <SampleRows kind={kind} records={reading.records} />
        </Section>
      )}
      {open && <ProblemRows problems={problems} file={open.file} headings={open.headings} />}
    </Page>
  );
}
