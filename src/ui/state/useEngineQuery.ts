import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../base/errors';
import type { EngineClient } from '../../pipeline/client';
import { engine, session } from './session';
import { useStore } from './store';

export interface Answer<Value> {
  /** The latest answer, kept while the next is on its way. */
  value?: Value;
  error?: string;
  loading: boolean;
}

/** Asks the engine, and again whenever `key` (compared as JSON) or the results change. */
export function useEngineQuery<Value>(
  key: unknown,
  ask: (engine: EngineClient) => Promise<Value>,
): Answer<Value> {
  const wanted = JSON.stringify([useStore(session).revision, key]);
  const [answer, setAnswer] = useState<{ to?: string; value?: Value; error?: string }>({});
  const askNow = useEffectEvent(() => ask(engine()));
  useEffect(() => {
    let current = true;
    askNow().then(
      (value) => current && setAnswer({ to: wanted, value }),
      (error) => current && setAnswer({ to: wanted, error: messageOf(error) }),
    );
    return () => void (current = false);
  }, [wanted]);
  return { value: answer.value, error: answer.error, loading: answer.to !== wanted };
}
