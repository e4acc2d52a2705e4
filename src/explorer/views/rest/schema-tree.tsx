import { useState, type ReactNode } from 'react';
import { Icon } from '../../ui/marks/icon';
import { ServerText } from '../../ui/marks/server-text';
import { describeSchema, objectsIn } from './describe-schema';
import type { Schema, Schemas } from './open-api';

interface Props {
  readonly schema: Schema;
  readonly schemas: Schemas;
}

/** The keys of a value. Those inside are drawn when opened, since a schema may contain itself. */
export function SchemaTree({ schema, schemas }: Props): ReactNode {
  const objects = objectsIn(schema, schemas);
  return objects.map(({ name, schema: { properties = {} } }, index) => (
    <div key={index} className="schema">
      {objects.length > 1 && <p className="faint">{name}</p>}
      {Object.entries(properties).map(([key, inner]) => (
        <SchemaKey key={key} name={key} schema={inner} schemas={schemas} />
      ))}
    </div>
  ));
}

function SchemaKey({ name, schema, schemas }: Props & { name: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const line = (
    <span className="schema-line">
      <code>{name}</code>
      <code className="faint">{describeSchema(schema)}</code>
      <span className="soft">{schema.description && <ServerText text={schema.description} />}</span>
    </span>
  );
  if (objectsIn(schema, schemas).length === 0) return <div className="schema-leaf">{line}</div>;
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <Icon name="chevron" />
        {line}
      </summary>
      {isOpen && <SchemaTree schema={schema} schemas={schemas} />}
    </details>
  );
}
