import type { ReactNode } from 'react';
import type { PartDetailsFragment } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { ObjectLink } from '../../../ui/objects/object-link';
import { Pill } from '../../../ui/marks/pill';
import { useWords } from '../../../words/use-words';
import { ObjectPage } from '../object-page';

type View = Extract<PartDetailsFragment, { __typename: 'View' }>;

/** A card for each folder, and one for the members that are in none. */
export function ViewPage({ view }: { view: View }): ReactNode {
  const { fields, object: words } = useWords();
  const byName = new Map(view.members.map((member) => [member.name, member]));
  const folders = view.folders.map(({ name, members }) => ({
    name,
    members: members.flatMap((member) => byName.get(member.name) ?? []),
  }));
  const filed = new Set(folders.flatMap(({ members }) => members));
  const rest = { name: fields.members, members: view.members.filter((one) => !filed.has(one)) };
  return (
    <ObjectPage
      object={view}
      properties={[
        [fields.title, view.title],
        [fields.table, view.root && <ObjectLink object={view.root} />],
        [fields.tags, view.tags.join(', ')],
      ]}
    >
      {[...folders, rest].map(
        ({ name: heading, members }, index) =>
          members.length > 0 && (
            <Card key={index} title={heading}>
              <ul className="lines">
                {members.map(({ name, element, role, description }) => (
                  <li key={name}>
                    <ObjectLink object={element} />
                    {role && <Pill>{role}</Pill>}
                    {name !== element.name && <span className="faint">{words.shownAs(name)}</span>}
                    <span className="faint clipped wide-only">{description}</span>
                  </li>
                ))}
              </ul>
            </Card>
          ),
      )}
    </ObjectPage>
  );
}
