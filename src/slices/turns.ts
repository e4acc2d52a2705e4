/** How long one piece of work may hold the thread. */
export const SLICE_MS = 10;

const waiting: (() => void)[] = [];

/**
 * Settles when the caller may use the thread for another slice. Each pass of the event loop resumes
 * one caller, so a light request waits no longer for ten long ones than for one.
 */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) setImmediate(resumeNext);
  });
}

function resumeNext(): void {
  waiting.shift()?.();
  if (waiting.length > 0) setImmediate(resumeNext);
}

/** For a long loop that is asynchronous anyway: awaiting the result lets other work run between slices. */
export function pacer(): () => Promise<void> | undefined {
  let since = performance.now();
  const pause = async (): Promise<void> => {
    await nextTurn();
    since = performance.now();
  };
  return () => (performance.now() - since < SLICE_MS ? undefined : pause());
}
