import type { Directory } from '@shared/addresses/directory';
import { useEffect } from 'react';
import { loadWards, useDirectory } from '../host/wards';

export function useWards(): Directory {
  useEffect(() => void loadWards().catch(() => undefined), []);
  return useDirectory((state) => state.directory);
}
