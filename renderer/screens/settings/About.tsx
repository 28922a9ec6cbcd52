import { Button, Group, Stack, Text } from '@mantine/core';
import icon from '@resources/icons/icon.svg';
import { type AboutReplies, type Licence, REPORT_NAME } from '@shared/host/about';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Dialog } from '../../controls/Dialog';
import { Hint, Section } from '../../controls/Page';
import { ActionButton } from '../../controls/useAction';
import { useHostValue } from '../../controls/useHostValue';
import { onHostEvent } from '../../host/events';
import { saveFile } from '../../host/files';
import { host, isDesktop } from '../../host/host';

const readAbout = (): Promise<AboutReplies['about']> => host('about', {});
const readLicences = (): Promise<Licence[]> => host('readLicences', {});

export function ReportButton(): ReactElement {
  const { t } = useTranslation();
  const save = async (): Promise<void> =>
    saveFile(REPORT_NAME, new Blob([await host('makeReport', {})], { type: 'text/plain' }));
  return <ActionButton action={save}>{t('settings.about.report')}</ActionButton>;
}

function LicencesDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { t } = useTranslation();
  const licences = useHostValue(readLicences).value ?? [];
  return (
    <Dialog title={t('settings.about.licences')} size={720} onClose={onClose}>
      <Stack gap={4}>
        <Hint>
          {t('settings.about.licencesHint')} {isDesktop && t('settings.about.chromiumLicences')}
        </Hint>
        {licences.map(({ name, version, licence, text }) => (
          <details key={name + version}>
            <summary>{[`${name} ${version}`.trim(), licence].filter(Boolean).join(' · ')}</summary>
            <Text size="xs" p="xs" style={{ whiteSpace: 'pre-wrap' }}>
              {text || licence}
            </Text>
          </details>
        ))}
      </Stack>
    </Dialog>
  );
}

/** Works without an open shop, so that the desktop app's menu can show it at any time. */
export function About(): ReactElement {
  const { t } = useTranslation();
  const about = useHostValue(readAbout).value;
  const [showsLicences, setShowsLicences] = useState(false);
  return (
    <Section title="Tillbook">
      <Group gap="sm">
        <img src={icon} width={44} height={44} alt="" />
        {about && (
          <div>
            <Text fw={600}>{t('settings.about.version', { version: about.version })}</Text>
            <Hint>{about.runtime}</Hint>
          </div>
        )}
      </Group>
      <Group gap="xs" mt={6}>
        <ReportButton />
        <Button variant="default" onClick={() => setShowsLicences(true)}>
          {t('settings.about.licences')}
        </Button>
      </Group>
      <Hint>{t('settings.about.reportHint')}</Hint>
      {showsLicences && <LicencesDialog onClose={() => setShowsLicences(false)} />}
    </Section>
  );
}

export function AboutFromMenu(): ReactElement | null {
  const { t } = useTranslation();
  const [isOpen, setOpen] = useState(false);
  useEffect(() => onHostEvent(({ type }) => type === 'about' && setOpen(true)), []);
  if (!isOpen) return null;
  return (
    <Dialog title={t('settings.tabs.about')} size={560} onClose={() => setOpen(false)}>
      <About />
    </Dialog>
  );
}
