import { useId, useMemo, useState, type ReactNode } from 'react';
import { IconButton } from '../ui/controls/icon-button';
import { useWords } from '../words/use-words';
import { connectedTo } from './connected-to';
import type { Drawing, Layout, Point } from './drawing';
import { layOut } from './lay-out';
import { useViewport } from './use-viewport';

/** Nodes are ordinary page content over drawn edges. Pointing at one lights up the paths through it. */
export function Canvas({ drawing, label }: { drawing: Drawing; label: string }): ReactNode {
  const words = useWords().graph;
  const arrow = useId();
  const layout = useMemo(() => layOut(drawing), [drawing]);
  const { ref, scale, zoom, fit, ...dragging } = useViewport(layout, centreOf(drawing, layout));
  const [pointed, setPointed] = useState<string>();
  const lit =
    pointed !== undefined && layout.places.has(pointed)
      ? connectedTo(pointed, drawing.edges)
      : undefined;
  const { width, height } = layout;

  return (
    <div className="graph">
      <div
        ref={ref}
        className="graph-scroll"
        role="group"
        aria-label={label}
        tabIndex={0}
        {...dragging}
      >
        <div className="graph-extent" style={{ width: width * scale, height: height * scale }}>
          <div className="graph-sheet" style={{ width, height, transform: `scale(${scale})` }}>
            <svg width={width} height={height} aria-hidden="true">
              <marker
                id={arrow}
                viewBox="0 0 8 8"
                refX="8"
                refY="4"
                markerWidth="7"
                markerHeight="7"
                markerUnits="userSpaceOnUse"
                orient="auto"
              >
                <path d="M0 0l8 4-8 4z" />
              </marker>
              {drawing.edges.map((edge, index) => (
                <path
                  key={index}
                  className="graph-edge"
                  d={layout.paths[index]}
                  markerEnd={`url(#${arrow})`}
                  data-dashed={edge.isDashed}
                  data-lit={lit?.has(edge)}
                >
                  <title>{edge.title}</title>
                </path>
              ))}
            </svg>
            {drawing.nodes.map(({ id, content, ...size }) => (
              <div
                key={id}
                className="graph-node"
                style={{ ...size, left: layout.places.get(id)?.x, top: layout.places.get(id)?.y }}
                data-lit={lit?.has(id)}
                onMouseEnter={() => setPointed(id)}
                onMouseLeave={() => setPointed(undefined)}
                onFocus={() => setPointed(id)}
                onBlur={() => setPointed(undefined)}
              >
                {content}
              </div>
            ))}
          </div>
        </div>
      </div>
      <div className="graph-tools">
        <IconButton icon="minus" label={words.zoomOut} onClick={() => zoom(0.8)} />
        <IconButton icon="plus" label={words.zoomIn} onClick={() => zoom(1.25)} />
        <IconButton icon="fit" label={words.fit} onClick={fit} />
      </div>
    </div>
  );
}

function centreOf({ nodes, centre }: Drawing, { places }: Layout): Point {
  const node = nodes.find(({ id }) => id === centre);
  const place = node && places.get(node.id);
  return place ? { x: place.x + node.width / 2, y: place.y + node.height / 2 } : { x: 0, y: 0 };
}
