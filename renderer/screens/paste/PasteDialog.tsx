import { Box, Group, Stack, Textarea } from '@mantine/core';
import { found } from '@shared/refusal';
import { wordsOf } from '@shared/search/search';
import { type ClipboardEvent, type ReactElement, useEffect, useEffectEvent, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { create } from 'zustand';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { Empty } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { DraftFields } from './DraftFields';
import { type Draft, draftOf, makeCart } from './draft';

const CHAT_CHANNELS = ['facebook', 'zalo', 'phone'] as const;
const useLastChannel = create<{ channel: (typeof CHAT_CHANNELS)[number] }>(() => ({ channel: 'facebook' }));

function PasteDialog({ pasted, onClose }: { pasted: string; onClose: () => void }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { channel } = useLastChannel();
  const [text, setText] = useState(pasted);
  const [read, setRead] = useState<{ text: string; draft?: Draft; error?: unknown }>({ text: '' });

  const parse = useEffectEvent((message: string) => draftOf(session, message));
  useEffect(() => {
    let isCurrent = true;
    const show = (outcome: Omit<typeof read, 'text'>): unknown => isCurrent && setRead({ text, ...outcome });
    if (text.trim())
      parse(text).then(
        (draft) => show({ draft }),
        (error: unknown) => show({ error }),
      );
    return () => void (isCurrent = false);
  }, [text]);
  const draft = text.trim() ? read.draft : undefined;

  return (
    <FormDialog
      title={t('paste.open')}
      size={1060}
      submitLabel={t('paste.toCart')}
      disabled={!draft || read.text !== text}
      onSubmit={() => makeCart(session, found(draft), channel)}
      onClose={onClose}
    >
      <Group align="stretch" wrap="nowrap">
        <Stack w={350} flex="none" gap="xs">
          <Textarea
            data-autofocus
            rows={13}
            label={t('fields.message')}
            placeholder={t('paste.example')}
            value={text}
            onChange={(event) => setText(event.target.value)}
            onKeyDown={({ key, ctrlKey, currentTarget }) =>
              key === 'Enter' && ctrlKey && currentTarget.form?.requestSubmit()
            }
          />
          <Choice
            label={t('fields.channel')}
            options={CHAT_CHANNELS}
            labelOf={(option) => t(`channels.${option}`)}
            value={channel}
            onChange={(next) => useLastChannel.setState({ channel: next })}
          />
          <ErrorNote error={read.error} />
        </Stack>
        {draft ? (
          <DraftFields draft={draft} onChange={(next) => setRead({ ...read, draft: next })} />
        ) : (
          <Box flex={1}>
            <Empty title={t('paste.empty')} hint={t('paste.emptyHint')} />
          </Box>
        )}
      </Group>
    </FormDialog>
  );
}

export function showPasteDialog(pasted = ''): void {
  openDialog((close) => <PasteDialog pasted={pasted} onClose={close} />);
}

/** Text with a phone number and some words, or with several lines, is a message and not a search. */
export function pasteIfMessage(event: ClipboardEvent): void {
  const text = event.clipboardData.getData('text').trim();
  if (!text.includes('\n') && !(/(\d[\s.-]?){9}/.test(text) && wordsOf(text).length > 4)) return;
  event.preventDefault();
  showPasteDialog(text);
}
