import type { ReactNode } from 'react';
import { Formula } from '../../../code/formula';
import type { PartDetailsFragment } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { ObjectLink } from '../../../ui/objects/object-link';
import { ObjectLinks } from '../../../ui/objects/object-links';
import { useWords } from '../../../words/use-words';
import { JoinsCard } from './joins-card';
import { ObjectPage } from '../object-page';
import { ParameterPage } from './parameter-page';
import { PolicyPage } from './policy-page';
import { sourceProperties } from '../source-properties';
import { TablePage } from './table-page';
import { ViewPage } from './view-page';
import { SqlModelPage } from './sql-model-page';

/** The page of anything but an element or a data mart. */
export function PartPage({ part }: { part: PartDetailsFragment }): ReactNode {
  const words = useWords();
  const { fields, kinds, labels } = words;
  switch (part.__typename) {
    case 'FactTable':
    case 'DimensionGroup':
      return <TablePage table={part} />;
    case 'Parameter':
      return <ParameterPage parameter={part} />;
    case 'SqlModel':
      return <SqlModelPage model={part} />;
    case 'Policy':
      return <PolicyPage policy={part} />;
    case 'View':
      return <ViewPage view={part} />;
    case 'Relationship':
      return (
        <ObjectPage
          object={part}
          properties={[
            [fields.table, <ObjectLink object={part.source} />],
            [fields.type, labels[part.joinType]],
            [fields.role, part.role],
          ]}
        >
          <JoinsCard joins={[part]} />
        </ObjectPage>
      );
    case 'VerificationFilter':
      return (
        <ObjectPage
          object={part}
          problem={part.fault?.message}
          properties={[[kinds.FACT_TABLE, <ObjectLink object={part.filtered} />]]}
        >
          <Card title={fields.condition}>
            <div className="formula-large">
              <Formula text={part.condition} references={part.references} />
            </div>
          </Card>
        </ObjectPage>
      );
    case 'PhysicalView':
      return (
        <ObjectPage
          object={part}
          properties={[
            [fields.type, labels[part.type]],
            ...sourceProperties(
              { ...part, connection: part.warehouse?.name, table: part.name },
              words,
            ),
          ]}
        >
          <Card title={kinds.DATA_MART}>
            <ObjectLink object={part.dataMart} />
          </Card>
        </ObjectPage>
      );
    case 'Column':
      return (
        <ObjectPage
          object={part}
          properties={[
            ...sourceProperties(
              { ...part, connection: part.warehouse?.name, table: part.tableName },
              words,
            ),
            [fields.columnType, part.warehouseType && <code>{part.warehouseType}</code>],
          ]}
        >
          {part.tables.length > 0 && (
            <Card title={words.object.mappedBy}>
              <ObjectLinks objects={part.tables} />
            </Card>
          )}
        </ObjectPage>
      );
    default:
      return null;
  }
}
