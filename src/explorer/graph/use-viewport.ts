import { useLayoutEffect, useRef, useState, type PointerEvent, type RefObject } from 'react';
import type { Point } from './drawing';

export interface Viewport {
  readonly ref: RefObject<HTMLDivElement | null>;
  readonly scale: number;
  readonly zoom: (factor: number) => void;
  readonly fit: () => void;
  readonly onPointerDown: (event: PointerEvent<HTMLElement>) => void;
  readonly onPointerMove: (event: PointerEvent<HTMLElement>) => void;
}

/** Smaller than this, names cannot be read, so a drawing opens scrolled instead. */
const READABLE = 0.72;

/** Zoom and drag for a drawing in a box that scrolls, so that touch and keys work as anywhere. */
export function useViewport(size: { width: number; height: number }, centre: Point): Viewport {
  const ref = useRef<HTMLDivElement>(null);
  const [view, setView] = useState({ scale: 1, ...centre });
  const { width, height } = size;
  const { x, y } = centre;

  useLayoutEffect(() => {
    const box = ref.current;
    if (box === null) return;
    let fitted: number | undefined;
    // Again when the frame's width changes, as when a phone is turned.
    const open = (): void => {
      if (fitted === box.offsetWidth) return;
      fitted = box.offsetWidth;
      setView({ scale: Math.max(READABLE, scaleToFit(box, width, height)), x, y });
    };
    open();
    const observer = new ResizeObserver(open);
    observer.observe(box);
    return () => observer.disconnect();
  }, [width, height, x, y]);

  useLayoutEffect(() => {
    const box = ref.current;
    box?.scrollTo(
      view.x * view.scale - box.clientWidth / 2,
      view.y * view.scale - box.clientHeight / 2,
    );
  }, [view]);

  return {
    ref,
    scale: view.scale,
    zoom(factor) {
      const box = ref.current;
      if (box === null) return;
      setView({
        scale: Math.min(2, Math.max(0.1, view.scale * factor)),
        x: Math.min(
          width / 2 + box.scrollLeft / view.scale,
          (box.scrollLeft + box.clientWidth / 2) / view.scale,
        ),
        y: Math.min(
          height / 2 + box.scrollTop / view.scale,
          (box.scrollTop + box.clientHeight / 2) / view.scale,
        ),
      });
    },
    fit() {
      if (ref.current !== null) setView({ scale: scaleToFit(ref.current, width, height), x, y });
    },
    onPointerDown({ pointerType, pointerId, target, currentTarget }) {
      const isBackground = target instanceof Element && target.closest('.graph-node') === null;
      if (pointerType === 'mouse' && isBackground) currentTarget.setPointerCapture(pointerId);
    },
    onPointerMove({ currentTarget, pointerId, movementX, movementY }) {
      if (currentTarget.hasPointerCapture(pointerId))
        currentTarget.scrollBy(-movementX, -movementY);
    },
  };
}

function scaleToFit(box: HTMLElement, width: number, height: number): number {
  // A box that grows with its drawing has as much room as its limit allows.
  const room = Number.parseFloat(getComputedStyle(box).maxHeight) || box.offsetHeight;
  return Math.min(1, (box.offsetWidth - 2) / width, (room - 2) / height);
}
