import { type Day, shopDay } from '@shared/time/days';
import { useState } from 'react';
import { useSession } from './session';

/** The date in the shop's time zone when the component mounted. */
export function useToday(): Day {
  const { timeZone } = useSession().shop;
  return useState(() => shopDay(new Date().toISOString(), timeZone))[0];
}
