import type { Element, VersionGraph, View, ViewMember } from '../graph';

/**
 * The element that stands for a view's member in policies. Where the model has one that is named
 * `view.member`, a policy on it holds for that view alone. Otherwise it is the member's own element.
 */
export function listingOf(view: View, member: ViewMember, graph: VersionGraph): Element {
  return ownListingOf(view, member, graph) ?? member.element;
}

/** The element that is named `view.member`, if the model has one. */
export function ownListingOf(
  view: Pick<View, 'name'>,
  member: Pick<ViewMember, 'name'>,
  graph: VersionGraph,
): Element | undefined {
  return graph.element(`${view.name}.${member.name}`);
}

export function listingsOf(view: View, graph: VersionGraph): Element[] {
  return view.members.map((member) => listingOf(view, member, graph));
}
