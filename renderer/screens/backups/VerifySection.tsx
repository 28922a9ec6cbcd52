import { Alert, Button, List, Progress } from '@mantine/core';
import { JournalError } from '@shared/journal/entry';
import { type Finding, findingKey, isForReview } from '@shared/verify/checks';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { markReviewed } from '../../books/commands/reviews';
import { scheduleRebuild } from '../../books/db/recovery';
import { repairChain, verifyBooks } from '../../books/db/verify';
import { Hint, Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { findingText } from '../../language/findings';

interface ListProps {
  findings: Finding[];
  color: string;
  title: string;
  action: string;
  isBusy: boolean;
  onAction: () => void;
}

function FindingList({ findings, color, title, action, isBusy, onAction }: ListProps): ReactElement | null {
  if (findings.length === 0) return null;
  return (
    <Alert color={color} p="xs" title={title}>
      <List size="sm" mah={200} style={{ overflow: 'auto' }}>
        {[...new Set(findings.map(findingText))].map((text) => (
          <List.Item key={text}>{text}</List.Item>
        ))}
      </List>
      <Button mt="xs" size="xs" variant="default" disabled={isBusy} onClick={onAction}>
        {action}
      </Button>
    </Alert>
  );
}

export function VerifySection(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [findings, setFindings] = useState<Finding[] | null>(null);
  const [share, setShare] = useState(0);
  const action = useAction();

  const verify = async (): Promise<void> => {
    setFindings(null);
    setShare(0);
    setFindings(await verifyBooks(books, setShare));
  };
  const repair = async (): Promise<void> => {
    const broken = (findings ?? []).filter(({ kind }) => kind === 'chain');
    for (const finding of broken)
      if (!(await repairChain(books, finding)))
        throw new JournalError('journalDamaged', Number(finding.name));
    if (broken.length > 0) return verify();
    await scheduleRebuild(books);
    location.reload();
  };

  const toReview = (findings ?? []).filter(isForReview);
  const dismiss = async (): Promise<void> => {
    await books.run(markReviewed, { keys: [...new Set(toReview.map(findingKey))] });
    await verify();
  };

  return (
    <Section
      title={t('verify.title')}
      action={
        <Button size="xs" variant="light" loading={action.busy} onClick={() => action.run(verify)}>
          {t('verify.title')}
        </Button>
      }
    >
      <Hint>{t('verify.hint')}</Hint>
      {action.busy && <Progress value={share * 100} aria-label={t('verify.title')} />}
      {findings?.length === 0 && <Alert p="xs">{t('verify.ok')}</Alert>}
      <FindingList
        findings={(findings ?? []).filter((finding) => !isForReview(finding))}
        color="red"
        title={t('verify.differs')}
        action={t('verify.repair')}
        isBusy={action.busy}
        onAction={() => action.run(repair)}
      />
      <FindingList
        findings={toReview}
        color="yellow"
        title={t('verify.toReview')}
        action={t('verify.reviewed')}
        isBusy={action.busy}
        onAction={() => action.run(dismiss)}
      />
      <ErrorNote error={action.error} />
    </Section>
  );
}
