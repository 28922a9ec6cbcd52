import './paste.css';
import { Textarea } from '@mantine/core';
import { sumBy } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import { wordsOf } from '@shared/search/search';
import {
  type ClipboardEvent,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  useCallback,
  useEffect,
  useRef,
  useState,
} from 'react';
import { useTranslation } from 'react-i18next';
import { create } from 'zustand';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { CheckField } from '../../controls/Fields';
import { Empty } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { openDialog, useClose } from '../../controls/dialogs';
import { useShortcuts } from '../../controls/keys';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { BuyerList } from './BuyerList';
import { BuyerPane } from './BuyerPane';
import { DraftFields } from './DraftFields';
import { type Draft, edited } from './draft';
import { makeCart, placeDraft } from './ordering';
import { type Row, useRows } from './useRows';
import { useSheet } from './useSheet';

const CHAT_CHANNELS = ['facebook', 'zalo', 'phone'] as const;
const useLastChannel = create<{ channel: (typeof CHAT_CHANNELS)[number] }>(() => ({ channel: 'facebook' }));
const NO_DRAFTS: Draft[] = [];
const NO_ROWS: Row[] = [];

/** Rendered inside the dialog, so that its shortcuts work. With several buyers, a plain Enter must not place every order. */
function Panes({
  isSeveral,
  isBusy,
  keys,
  children,
}: {
  isSeveral: boolean;
  isBusy: boolean;
  keys: Record<string, () => void>;
  children: ReactNode;
}): ReactElement {
  const panes = useRef<HTMLDivElement>(null);
  const submit = (): void =>
    panes.current?.closest('form')?.querySelector<HTMLElement>('[type=submit]')?.click();
  useShortcuts({ ...(isSeveral && keys), 'Ctrl+Enter': submit, F9: submit });
  const holdEnter = (event: KeyboardEvent): void => {
    if (isSeveral && event.key === 'Enter' && !event.ctrlKey && event.target instanceof HTMLInputElement)
      event.preventDefault();
  };
  return (
    <div
      ref={panes}
      className="paste"
      role="presentation"
      data-several={isSeveral || undefined}
      data-busy={isBusy || undefined}
      onKeyDown={holdEnter}
    >
      {children}
    </div>
  );
}

function PasteDialog({ pasted }: { pasted: string }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const close = useClose();
  const { channel } = useLastChannel();
  const [text, setText] = useState(pasted);
  const [chosen, setChosen] = useState(0);
  const [oversells, setOversells] = useState(false);
  const [isPlacing, setPlacing] = useState(false);
  const { sheet, error, isStale, change, readAgain } = useSheet(text);
  const drafts = sheet?.drafts ?? NO_DRAFTS;
  const isSeveral = drafts.length > 1 || drafts.some(({ placed }) => placed);
  // The last rows stay on screen while a product that was just added is priced.
  const fresh = useRows(isSeveral ? drafts : NO_DRAFTS, channel, oversells);
  const [rows, setRows] = useState(NO_ROWS);
  if (fresh && fresh !== rows) setRows(fresh);
  const selected = Math.min(chosen, drafts.length - 1);
  const [draft, row] = [drafts[selected], rows[selected]];
  const ticked = rows.filter(({ isTicked }) => isTicked);
  const placedCount = drafts.filter(({ placed }) => placed).length;
  const isDone = placedCount > 0 && placedCount === drafts.length;
  const isClosed = useRef(false);
  useEffect(() => {
    isClosed.current = false;
    return () => void (isClosed.current = true);
  }, []);

  const tick = useCallback(
    (id: string, isTicked: boolean) => change(id, (own) => ({ ...own, isTicked, isEdited: true })),
    [change],
  );
  const accept = (): void => {
    if (row?.order && row.needsCheck) tick(row.draft.id, true);
    const next = [...rows.slice(selected + 1), ...rows.slice(0, selected)].find(
      ({ needsCheck }) => needsCheck,
    );
    if (next) setChosen(rows.indexOf(next));
  };
  const placeAll = async (): Promise<void> => {
    setPlacing(true);
    try {
      for (const { draft: own, order } of ticked) {
        if (!order || isClosed.current) continue;
        try {
          const placed = await placeDraft(session, own, order.basket, order.total);
          change(own.id, () => ({ ...own, placed, error: null }));
        } catch (refusal) {
          if (!(refusal instanceof Refusal)) throw refusal;
          change(own.id, (latest) => ({ ...latest, error: refusal }));
        }
      }
    } finally {
      setPlacing(false);
    }
    const left = rows.findIndex((each) => !each.isTicked && !each.draft.placed);
    if (left >= 0) setChosen(left);
  };
  const submit = async (): Promise<void> => {
    if (isSeveral && !isDone) return placeAll();
    if (!isSeveral) await makeCart(session, found(draft), channel);
    close();
  };
  const leave = (): void => {
    if (!isSeveral || isDone || !drafts.some(({ isEdited, placed }) => isEdited || placed)) return close();
    const total = drafts.length - placedCount;
    ask({
      title: t('paste.leaveTitle'),
      text: t('paste.leaveText', { total }),
      yes: t('paste.leave'),
      danger: true,
      onYes: close,
    });
  };

  const fields = draft && (
    <DraftFields
      key={draft.id}
      draft={draft}
      given={isSeveral ? row?.given : undefined}
      onChange={(changes) => change(draft.id, (own) => edited(own, changes))}
      onTaught={readAgain}
    />
  );
  const toCheck = rows.filter(({ needsCheck }) => needsCheck).length;
  const summary = [
    ticked.length > 0 &&
      t('paste.ready', {
        total: ticked.length,
        amount: session.formats.money(sumBy(ticked, ({ order }) => order?.total ?? 0)),
      }),
    placedCount > 0 && t('paste.placed', { total: placedCount }),
    toCheck > 0 && t('paste.toCheck', { total: toCheck }),
  ];
  return (
    <FormDialog
      title={t('paste.open')}
      size={1120}
      staysOpen
      submitLabel={
        !isSeveral ? t('paste.toCart') : isDone ? t('paste.done') : t('paste.place', { total: ticked.length })
      }
      disabled={!draft || isStale || (isSeveral && !isDone && (!fresh || ticked.length === 0))}
      aside={
        isSeveral && (
          <div>
            <div role="status" className="paste-summary">
              {summary.filter(Boolean).join(' · ')}
            </div>
            <div className="detail">{t('paste.keys')}</div>
          </div>
        )
      }
      onSubmit={submit}
      onClose={leave}
    >
      <Panes
        isSeveral={isSeveral}
        isBusy={isPlacing}
        keys={{
          F8: accept,
          'Alt+ArrowDown': () => setChosen(selected + 1),
          'Alt+ArrowUp': () => setChosen(Math.max(0, selected - 1)),
        }}
      >
        <div className="paste-source">
          <Textarea
            data-autofocus
            rows={isSeveral ? 2 : 15}
            label={isSeveral ? undefined : t('fields.message')}
            aria-label={t('fields.message')}
            placeholder={t('paste.example')}
            value={text}
            onChange={(event) => setText(event.target.value)}
          />
          {isSeveral && <BuyerList rows={rows} selected={selected} onSelect={setChosen} onTick={tick} />}
          {sheet && sheet.skipped.length > 0 && (
            <details className="detail paste-skipped">
              <summary>{t('paste.skipped', { total: sheet.skipped.length })}</summary>
              {sheet.skipped.join('\n')}
            </details>
          )}
          {session.shop.overselling !== 'block' && (oversells || rows.some(({ isShort }) => isShort)) && (
            <CheckField label={t('paste.oversell')} value={oversells} onChange={setOversells} />
          )}
          <Choice
            label={t('fields.channel')}
            hideLabel={isSeveral}
            options={CHAT_CHANNELS}
            labelOf={(option) => t(`channels.${option}`)}
            value={channel}
            onChange={(next) => useLastChannel.setState({ channel: next })}
          />
          <ErrorNote error={error} />
        </div>
        <div className="paste-draft" aria-busy={isStale}>
          {!draft && <Empty title={t('paste.empty')} hint={t('paste.emptyHint')} />}
          {!isSeveral && fields}
          {isSeveral && row && (
            <BuyerPane row={row} onAccept={accept} onRemove={() => change(row.draft.id, () => null)}>
              {fields}
            </BuyerPane>
          )}
        </div>
      </Panes>
    </FormDialog>
  );
}

export function showPasteDialog(pasted = ''): void {
  openDialog(<PasteDialog pasted={pasted} />);
}

/** Treats a paste as an order message, not a search, if it has several lines, or words with a phone number or an address. */
export function pasteIfMessage(event: ClipboardEvent): void {
  const text = event.clipboardData.getData('text').trim();
  const words = wordsOf(text).length;
  const isMessage =
    text.includes('\n') ||
    (/(\d[\s.-]?){9}/.test(text) && words > 2 && /\p{L}/u.test(text)) ||
    (/,.*,/.test(text) && words > 6);
  if (!isMessage) return;
  event.preventDefault();
  showPasteDialog(text);
}
