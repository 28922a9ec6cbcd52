import { Anchor, Button, Group, Text } from '@mantine/core';
import { type Product, sellableVariants } from '@shared/catalogue/product';
import { variantLabel } from '@shared/catalogue/units';
import { IconBookmarkPlus } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { teachNickname } from '../../books/commands/nicknames';
import { PickOne } from '../../controls/Choice';
import { Detail } from '../../controls/Figures';
import { NumberField } from '../../controls/NumberFields';
import { AddButton, RemoveButton } from '../../controls/Page';
import { doubtProps } from '../../controls/doubt';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { pickProduct } from './ProductPicker';
import type { Draft, DraftLine } from './draft';

/** Lines that staff add get the lowest priority when stock is allocated. */
const LAST = Number.MAX_SAFE_INTEGER;

/** Parses part of a message into order lines, once staff have said which product it means. */
async function linesAs(text: string, product: Product, at: number): Promise<DraftLine[]> {
  const { lines, nickname } = (await import('@shared/chat/correct')).readAs(text, product, at);
  return lines.map((line, index) => ({ ...line, product, nickname: index === 0 ? nickname : '' }));
}

interface LineProps {
  line: DraftLine;
  /** The quantity allocated to the line. Set only when there is not enough stock for all of it. */
  given: string | undefined;
  onChange: (lines: DraftLine[]) => void;
  onTaught: () => void;
}

function Line({ line, given, onChange, onTaught }: LineProps): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const attempt = useNotifyingAction();
  const { product, text, nickname } = line;
  const variants = sellableVariants(product);
  const replace = (): void =>
    pickProduct(t('paste.whichProduct', { text: text || product.name }), (other) =>
      attempt(async () => onChange(await linesAs(text, other, line.claims[0]?.at ?? LAST))),
    );
  const teach = async (words: string): Promise<void> => {
    await books.run(teachNickname, { nickname: words, productId: product.id });
    notify(t('paste.taught', { nickname: words, name: product.name }));
    onChange([{ ...line, nickname: '' }]);
    onTaught();
  };
  return (
    <Group gap="xs" wrap="nowrap" align="flex-start">
      <NumberField
        {...doubtProps(line.unsure && line.variantId !== null)}
        w={60}
        flex="none"
        aria-label={t('fields.quantity')}
        value={line.quantity}
        onChange={(quantity) =>
          onChange([{ ...line, quantity: quantity ?? '?', unsure: line.variantId === null }])
        }
      />
      <div className="draft-goods">
        <Anchor
          component="button"
          type="button"
          size="sm"
          fw={550}
          ta="left"
          title={t('paste.replace')}
          onClick={replace}
        >
          {product.name}
        </Anchor>
        {text && <Detail>“{text}”</Detail>}
        {given !== undefined && (
          <div className="doubt-text">
            {t(given === '0' ? 'paste.noneLeft' : 'paste.fewLeft', { quantity: formats.number(given) })}
          </div>
        )}
        {nickname && (
          <Button
            size="compact-xs"
            variant="light"
            leftSection={<IconBookmarkPlus size={14} />}
            onClick={() => attempt(() => teach(nickname))}
          >
            {t('paste.teach', { nickname })}
          </Button>
        )}
      </div>
      {variants.length > 1 && (
        <PickOne
          {...doubtProps(line.variantId === null)}
          w={150}
          flex="none"
          aria-label={t('fields.variants')}
          none={t('paste.choose')}
          options={variants.map((variant) => ({ value: variant.id, label: variantLabel(product, variant) }))}
          value={line.variantId}
          onChange={(variantId) => onChange([{ ...line, variantId, unsure: variantId === null }])}
        />
      )}
      <RemoveButton label={t('common.remove')} onClick={() => onChange([])} />
    </Group>
  );
}

interface DraftLinesProps {
  draft: Draft;
  given: readonly string[] | undefined;
  onChange: (changes: Partial<Draft>) => void;
  onTaught: () => void;
}

export function DraftLines({ draft, given, onChange, onTaught }: DraftLinesProps): ReactElement {
  const { t } = useTranslation();
  const attempt = useNotifyingAction();
  const { lines, unknown, changes, note } = draft;
  const without = (goods: Draft['unknown'][number]): Draft['unknown'] =>
    unknown.filter((other) => other !== goods);
  const identify = (goods: Draft['unknown'][number]): void =>
    pickProduct(t('paste.whichProduct', goods), (product) =>
      attempt(async () =>
        onChange({
          lines: [...lines, ...(await linesAs(goods.text, product, goods.at))],
          unknown: without(goods),
          note: note.replace(goods.text, '').trim(),
        }),
      ),
    );
  const add = (): void =>
    pickProduct(t('paste.add'), (product) =>
      attempt(async () => onChange({ lines: [...lines, ...(await linesAs('', product, LAST))] })),
    );
  const isUnexplained =
    draft.unsure.includes('lines') &&
    unknown.length + changes.length === 0 &&
    !lines.some(({ unsure }) => unsure);

  return (
    <>
      <Group justify="space-between">
        <Text size="sm" fw={600}>
          {t('fields.lines')}
        </Text>
        <AddButton minor label={t('paste.add')} onClick={add} />
      </Group>
      {lines.map((line, index) => (
        <Line
          key={`${line.productId} ${index}`}
          line={line}
          given={Number(given?.[index]) < Number(line.quantity) ? given?.[index] : undefined}
          onChange={(next) => onChange({ lines: lines.flatMap((other) => (other === line ? next : other)) })}
          onTaught={onTaught}
        />
      ))}
      {unknown.map((goods) => (
        <Group key={goods.at + goods.text} gap="xs" wrap="nowrap">
          <div className="draft-goods doubt-text">{t('paste.unknown', goods)}</div>
          <Button size="xs" variant="default" flex="none" onClick={() => identify(goods)}>
            {t('paste.identify')}
          </Button>
          <RemoveButton
            label={t('paste.notGoods')}
            onClick={() => onChange({ unknown: without(goods), lines: [...lines] })}
          />
        </Group>
      ))}
      {changes.length > 0 && (
        <div className="doubt-text">{t('paste.changed', { text: changes.join('”, “') })}</div>
      )}
      {isUnexplained && (
        <div className="doubt-text">{t(lines.length === 0 ? 'paste.noGoods' : 'paste.moreGoods')}</div>
      )}
    </>
  );
}
