import type { ReactNode } from 'react';
import { CodeBlock } from '../../../code/code-block';
import { engineOf } from '../../../code/dialects';
import type { PartDetailsFragment } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { ObjectLinks } from '../../../ui/objects/object-links';
import { useWords } from '../../../words/use-words';
import { ObjectPage } from '../object-page';

type SqlModel = Extract<PartDetailsFragment, { __typename: 'SqlModel' }>;

export function SqlModelPage({ model }: { model: SqlModel }): ReactNode {
  const { fields } = useWords();
  const { database, schema, tableName, materialized, file, modelSql, modelColumns } = model;
  return (
    <ObjectPage
      object={model}
      problem={model.problem}
      properties={[
        [fields.table, <code>{[database, schema, tableName].filter(Boolean).join('.')}</code>],
        [fields.builtAs, materialized ?? model.modelType.toLowerCase()],
        [fields.file, file && <code>{file}</code>],
        [fields.dependsOn, model.dependsOn.length > 0 && <ObjectLinks objects={model.dependsOn} />],
      ]}
    >
      {modelColumns.length > 0 && (
        <Card title={fields.modelColumns}>
          <ObjectLinks objects={modelColumns} />
        </Card>
      )}
      {modelSql !== null && (
        <Card title="SQL">
          <CodeBlock text={modelSql} syntax={engineOf(model.dialect).quoting} label="SQL" />
        </Card>
      )}
    </ObjectPage>
  );
}
