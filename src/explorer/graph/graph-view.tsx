import { lazy, Suspense, type ReactNode } from 'react';
import { Skeleton } from '../ui/states/skeleton';
import type { Drawing } from './drawing';

const Canvas = lazy(async () => ({ default: (await import('./canvas')).Canvas }));

/** Draws a graph. The layout library is fetched when the first one is needed. */
export function GraphView(props: { drawing: Drawing; label: string }): ReactNode {
  return (
    <Suspense fallback={<Skeleton />}>
      <Canvas {...props} />
    </Suspense>
  );
}
