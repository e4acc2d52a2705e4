import type { ReactNode } from 'react';
import { CodeBlock } from '../../../code/code-block';
import { engineOf } from '../../../code/dialects';
import type { PartDetailsFragment, ReferenceFragment } from '../../../generated/operations';
import { KIND_VIEWS } from '../../../navigation/kinds';
import { Link } from '../../../navigation/link';
import { addressIn, useScope } from '../../../navigation/scope';
import { Card } from '../../../ui/layout/card';
import { Icon } from '../../../ui/marks/icon';
import { ObjectLink } from '../../../ui/objects/object-link';
import { ObjectLinks } from '../../../ui/objects/object-links';
import { useWords } from '../../../words/use-words';
import { JoinsCard } from './joins-card';
import { ObjectPage } from '../object-page';
import { sourceProperties } from '../source-properties';

type Table = Extract<PartDetailsFragment, { __typename: 'FactTable' | 'DimensionGroup' }>;

export function TablePage({ table }: { table: Table }): ReactNode {
  const words = useWords();
  const { fields, views } = words;
  const facts = table.__typename === 'FactTable' ? table : undefined;
  const group = table.__typename === 'DimensionGroup' ? table : undefined;
  const members: [string, readonly ReferenceFragment[] | undefined][] = [
    [views.measures, facts?.measures],
    [views.dimensions, table.dimensions],
    [views.facts, facts?.facts],
    [fields.verificationFilters, facts?.verificationFilters],
    [fields.factTables, group?.factTables],
    [fields.columns, table.columns],
  ];
  return (
    <ObjectPage
      object={table}
      actions={
        <Link
          className="action"
          href={addressIn(useScope(), 'model', { [KIND_VIEWS[table.kind]]: table.name })}
        >
          <Icon name="model" />
          {words.object.diagram}
        </Link>
      }
      properties={[
        [fields.type, words.kinds[table.kind]],
        [fields.title, table.title],
        ...sourceProperties(table.place, words),
        [fields.primaryKey, table.primaryKey && <code>{table.primaryKey.columns.join(', ')}</code>],
        [fields.primaryDate, facts?.primaryDate && <ObjectLink object={facts.primaryDate} />],
        [fields.owner, table.owner],
        [fields.tags, table.tags.join(', ')],
      ]}
    >
      {table.sql !== null && (
        <Card title="SQL" isFlush>
          <CodeBlock
            text={table.sql}
            syntax={engineOf(table.connection?.type).quoting}
            label="SQL"
          />
        </Card>
      )}
      {members.map(
        ([title, objects = []]) =>
          objects.length > 0 && (
            <Card key={title} title={title} count={words.number(objects.length)}>
              <ObjectLinks objects={objects} />
            </Card>
          ),
      )}
      {table.relationships.length > 0 && <JoinsCard joins={table.relationships} />}
    </ObjectPage>
  );
}
