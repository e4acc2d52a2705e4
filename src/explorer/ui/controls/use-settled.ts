import { useEffect, useState } from 'react';

/** A value once it has stopped changing, so that typing or scrolling does not send a request a step. */
export function useSettled<Value extends string | number>(value: Value, delay = 120): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}
