import { useEffect, useEffectEvent, useState } from 'react';

/** A value that shows at once and is committed after a pause in changes. It is `null` while none waits. */
export function useDraft<Value>(
  pauseMs: number,
  onCommit: (value: Value) => void,
): [Value | null, (value: Value) => void] {
  const [draft, setDraft] = useState<Value | null>(null);
  const commit = useEffectEvent(onCommit);
  useEffect(() => {
    if (draft === null) return undefined;
    const timer = setTimeout(() => {
      commit(draft);
      setDraft(null);
    }, pauseMs);
    return () => clearTimeout(timer);
  }, [draft, pauseMs]);
  return [draft, setDraft];
}
