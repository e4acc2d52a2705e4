import { once, type Sliceable, type Steps } from '../slices/steps';
import type { VersionGraph } from './graph';
import { remembered } from './remembered';

/** Builds something for a graph on first need, and keeps it for as long as the graph lives. */
export function perGraph<T>(build: (graph: VersionGraph) => T): (graph: VersionGraph) => T {
  return remembered(build);
}

/** The same, for what takes long to build for a large graph. */
export function perGraphInSteps<T>(
  build: (graph: VersionGraph) => Steps<T>,
): Sliceable<[VersionGraph], T> {
  const workOf = perGraph((graph) => once(() => build(graph)));
  const steps = (graph: VersionGraph): Steps<T> => workOf(graph).steps();
  return Object.assign((graph: VersionGraph) => workOf(graph)(), { steps });
}
