import { useEffect, useState } from 'react';
import { type Place, useNavigation } from './navigation';

const kept = new WeakMap<Place, Record<string, unknown>>();

/** State that is still there when the user comes back from a record, such as a list's search. */
export function useScreenState<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const place = useNavigation((state) => state.place);
  const [value, setValue] = useState(() => (kept.get(place)?.[name] as Value | undefined) ?? initial);
  useEffect(() => void kept.set(place, { ...kept.get(place), [name]: value }), [place, name, value]);
  return [value, setValue];
}
