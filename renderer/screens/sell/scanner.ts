import { useEffect, useEffectEvent } from 'react';
import { type ScanTaker, scanTakers } from '../../controls/scans';

/** Takes a scan wherever the focus is. The scanned characters are removed from the focused field. */
export function useScanner(
  onScan: (code: string) => void,
  isListening: (target: Element | null) => boolean,
): void {
  const scanned = useEffectEvent(onScan);
  const listens = useEffectEvent(isListening);
  useEffect(() => {
    const taker: ScanTaker = { listens: (field) => listens(field), take: (code) => scanned(code) };
    scanTakers.add(taker);
    return () => void scanTakers.delete(taker);
  }, []);
}
