import { DateInput, type DateInputProps } from '@mantine/dates';
import '@mantine/dates/styles.css';
import { type Day, parseDay } from '@shared/time/days';
import 'dayjs/locale/vi';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';

interface DayFieldProps extends Omit<DateInputProps, 'value' | 'onChange'> {
  value: Day | null | undefined;
  onChange: (day: Day | null) => void;
}

/** Always day first. The browser's own date field follows the system's locale, which is often American. */
export function DayField({ value, ...props }: DayFieldProps): ReactElement {
  const { t, i18n } = useTranslation();
  return (
    <DateInput
      allowDeselect
      locale={i18n.language}
      valueFormat="DD/MM/YYYY"
      placeholder={t('common.dayFormat')}
      dateParser={parseDay}
      popoverProps={{ transitionProps: { duration: 0 } }}
      {...props}
      value={value || null}
    />
  );
}
