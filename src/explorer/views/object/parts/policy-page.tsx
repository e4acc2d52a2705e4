import type { ReactNode } from 'react';
import { Formula } from '../../../code/formula';
import type { PartDetailsFragment } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { ObjectLink } from '../../../ui/objects/object-link';
import { ObjectLinks } from '../../../ui/objects/object-links';
import { Structured } from '../../../ui/layout/structured';
import { useWords } from '../../../words/use-words';
import { ObjectPage } from '../object-page';

type Policy = Extract<PartDetailsFragment, { __typename: 'Policy' }>;

export function PolicyPage({ policy }: { policy: Policy }): ReactNode {
  const { fields } = useWords();
  const { except, when, admitsTo, rows, hides, masks, named } = policy;
  return (
    <ObjectPage
      object={policy}
      problem={policy.problem}
      properties={[
        [fields.binds, policy.for?.join(', ') ?? fields.everybody],
        [fields.except, except.join(', ')],
        [fields.condition, when != null && <Structured value={when} />],
        [fields.admitsTo, admitsTo && <ObjectLink object={admitsTo} />],
      ]}
    >
      {rows.length > 0 && (
        <Card title={fields.rows}>
          <ul className="lines">
            {rows.map(({ formula, sql, tables }, index) => (
              <li key={index}>
                {formula === null ? (
                  <code>{sql}</code>
                ) : (
                  <Formula text={formula} references={named} />
                )}
                <ObjectLinks objects={tables} />
              </li>
            ))}
          </ul>
        </Card>
      )}
      {hides.length > 0 && (
        <Card title={fields.hides}>
          <ObjectLinks objects={hides} />
        </Card>
      )}
      {masks.length > 0 && (
        <Card title={fields.masks}>
          <ul className="lines">
            {masks.map(({ element, formula }) => (
              <li key={element.id}>
                <ObjectLink object={element} />
                <Formula text={formula} references={named} />
              </li>
            ))}
          </ul>
        </Card>
      )}
    </ObjectPage>
  );
}
