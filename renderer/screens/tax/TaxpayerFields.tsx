import { Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import {
  ACTIVITIES,
  type Activity,
  type DatedValue,
  RULE_NAMES,
  type RuleName,
  isPercentRule,
  ruleOn,
  valuesOf,
} from '@shared/tax/rules';
import {
  COST_GROUPS,
  type CostGroup,
  TAXPAYER_KINDS,
  type Taxpayer,
  costGroupOf,
} from '@shared/tax/taxpayer';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { listCategories } from '../../books/queries/catalogue';
import { readBalances } from '../../books/queries/postings';
import { PickOne } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { CheckField, SelectField, TextField } from '../../controls/Fields';
import { RowsTable } from '../../controls/ListTable';
import { NumberField } from '../../controls/NumberFields';
import { Hint, Section } from '../../controls/Page';
import { Repeated } from '../../controls/Repeated';
import { bindTo } from '../../controls/bind';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { useToday } from '../../controls/useToday';
import { ruleName, ruleValue } from '../../documents/taxBooks/book';

interface FieldsProps {
  value: Taxpayer;
  onChange: (changes: Partial<Taxpayer>) => void;
}

export function TaxpayerKinds({
  value,
  onChange,
}: {
  value: Taxpayer['kind'] | undefined;
  onChange: (kind: Taxpayer['kind']) => void;
}): ReactElement {
  const { t } = useTranslation();
  return (
    <Radio.Group
      aria-label={t('tax.whatKind')}
      value={value ?? null}
      onChange={(kind) => onChange(kind as Taxpayer['kind'])}
    >
      <Stack gap="xs">
        {TAXPAYER_KINDS.map((kind) => (
          <Radio
            key={kind}
            value={kind}
            label={t(`tax.kinds.${kind}`)}
            description={t(`tax.kindHints.${kind}`)}
          />
        ))}
      </Stack>
    </Radio.Group>
  );
}

function Activities({ value, onChange }: FieldsProps): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const categories = useSearchQuery(() => listCategories(books), [books]) ?? [];
  const options = ACTIVITIES.map((activity) => ({ value: activity, label: t(`tax.activities.${activity}`) }));
  const bind = bindTo(value, onChange);
  const setActivity = (category: string, activity: Activity | null): void => {
    const others = Object.entries(value.activities).filter(([name]) => name !== category);
    onChange({ activities: Object.fromEntries(activity ? [...others, [category, activity]] : others) });
  };
  const setCut = (category: string, hasCut: boolean): void =>
    onChange({
      withoutCut: [...value.withoutCut.filter((name) => name !== category), ...(hasCut ? [] : [category])],
    });
  return (
    <Section title={t('tax.activitiesTitle')} hint={t('tax.activitiesHint')}>
      <SimpleGrid cols={3} spacing="sm">
        <SelectField<Activity> label={t('tax.usualActivity')} data={options} {...bind('activity')} />
        <PickOne
          label={t('tax.allowanceFirst')}
          none={t('tax.highestRate')}
          options={options}
          {...bind('allowanceFirst')}
        />
        {value.kind === 'exempt' && (
          <SelectField<Taxpayer['crossingBase']>
            label={t('tax.crossingBase')}
            data={(['period', 'year'] as const).map((base) => ({
              value: base,
              label: t(`tax.crossingBases.${base}`),
            }))}
            {...bind('crossingBase')}
          />
        )}
      </SimpleGrid>
      {categories.length > 0 && (
        <RowsTable
          rows={categories}
          columns={[
            { heading: t('fields.category'), cell: (category) => category },
            {
              heading: t('tax.activity'),
              cell: (category) => (
                <PickOne
                  size="xs"
                  aria-label={`${t('tax.activity')} ${category}`}
                  none={t('tax.usualActivity')}
                  options={options}
                  value={Object.hasOwn(value.activities, category) ? value.activities[category] : null}
                  onChange={(activity) => setActivity(category, activity)}
                />
              ),
            },
            {
              heading: t('tax.hasCut'),
              width: 190,
              cell: (category) => (
                <CheckField
                  aria-label={`${t('tax.hasCut')} ${category}`}
                  value={!value.withoutCut.includes(category)}
                  onChange={(hasCut) => setCut(category, hasCut)}
                />
              ),
            },
          ]}
        />
      )}
    </Section>
  );
}

function CostGroups({ value, onChange }: FieldsProps): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const accounts =
    useLiveQuery(async () => [...(await readBalances(books.db, shop)).keys()], [books, shop]) ?? [];
  const categories = accounts.flatMap((account) => /^expense:(.*)/s.exec(account)?.[1] ?? []).sort();
  if (categories.length === 0) return null;
  return (
    <Section title={t('tax.costGroupsTitle')}>
      <SimpleGrid cols={3} spacing="sm">
        {categories.map((category) => (
          <SelectField<CostGroup>
            key={category}
            label={category}
            data={COST_GROUPS.map((group) => ({ value: group, label: t(`tax.costGroups.${group}`) }))}
            value={costGroupOf(value, category)}
            onChange={(group) => onChange({ costGroups: { ...value.costGroups, [category]: group } })}
          />
        ))}
      </SimpleGrid>
    </Section>
  );
}

function Rules({ value: { rules }, onChange }: FieldsProps): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const today = useToday();
  const [open, setOpen] = useState<RuleName | null>(null);
  const valueText = (name: RuleName): string => {
    const rule = ruleOn(rules, name, today);
    return rule && /^\d/.test(rule.value) ? ruleValue(rule, formats) : t('tax.noRate');
  };
  const editor = (name: RuleName): ReactElement => (
    <Stack gap={4} py={4}>
      <Repeated<DatedValue>
        mayBeEmpty
        value={valuesOf(rules, name)}
        addLabel={t('settings.addRate')}
        blank={() => ({ from: today, value: '', source: '' })}
        onChange={(values) => onChange({ rules: { ...rules, [name]: values } })}
      >
        {(bind) => (
          <>
            <NumberField
              flex={1}
              label={t(isPercentRule(name) ? 'fields.percent' : 'fields.amount')}
              {...bind('value', '')}
            />
            <DayField flex={1} label={t('fields.from')} {...bind('from', '')} />
            <TextField flex={1} label={t('fields.source')} {...bind('source')} />
          </>
        )}
      </Repeated>
    </Stack>
  );
  return (
    <details className="panel" style={{ padding: 12 }}>
      <Text component="summary" fw={600}>
        {t('tax.rulesTitle')}
      </Text>
      <Hint>{t('tax.rulesHint')}</Hint>
      <RowsTable
        rows={RULE_NAMES}
        keyOf={(name) => name}
        onOpen={(name) => setOpen(name === open ? null : name)}
        detailsOf={(name) => name === open && editor(name)}
        columns={[
          { heading: t('fields.name'), cell: (name) => ruleName({ name }, { t }) },
          { heading: t('tax.today'), isAmount: true, cell: valueText },
          {
            heading: t('fields.source'),
            cell: (name) => {
              const rule = ruleOn(rules, name, today);
              return [rule?.source, rule?.isSecondHand && t('tax.secondHand')].filter(Boolean).join(', ');
            },
          },
        ]}
      />
    </details>
  );
}

/** What a household's books need beyond its kind. */
export function HouseholdFields(props: FieldsProps): ReactElement {
  return (
    <>
      <Activities {...props} />
      {props.value.kind === 'onProfit' && <CostGroups {...props} />}
      <Rules {...props} />
    </>
  );
}
