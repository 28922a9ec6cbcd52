import { type Day, shopDay } from '@shared/time/days';
import { useState } from 'react';
import { useSession } from './session';

/** The shop's day when the component first showed. */
export function useToday(): Day {
  const { timeZone } = useSession().shop;
  return useState(() => shopDay(new Date().toISOString(), timeZone))[0];
}
