import type { ReactNode } from 'react';
import { useVersionQuery } from '../../../api/use-version-query';
import { SqlCard, useDialect } from '../../../code/sql-card';
import { MeasureSqlDocument, type ElementDetailsFragment } from '../../../generated/operations';
import { Link } from '../../../navigation/link';
import { addressIn, useScope } from '../../../navigation/scope';
import { ElementMarks } from '../../../ui/marks/element-marks';
import { Icon } from '../../../ui/marks/icon';
import { useWords } from '../../../words/use-words';
import { DefinitionCard } from './definition-card';
import { elementProperties } from './element-properties';
import { FormatCard } from './format-card';
import { ObjectPage } from '../object-page';

export function ElementPage({ element }: { element: ElementDetailsFragment }): ReactNode {
  const words = useWords();
  const scope = useScope();
  const isMeasure = element.kind === 'MEASURE';
  return (
    <ObjectPage
      object={element}
      problem={element.problem}
      properties={elementProperties(element, scope, words)}
      badges={<ElementMarks {...element} />}
      actions={
        isMeasure &&
        element.problem === null && (
          <Link className="action" href={addressIn(scope, 'query', { measure: element.name })}>
            <Icon name="query" />
            {words.object.query}
          </Link>
        )
      }
      aside={element.format && <FormatCard format={element.format} />}
      after={isMeasure && <MeasureSql name={element.name} />}
    >
      <DefinitionCard element={element} />
    </ObjectPage>
  );
}

function MeasureSql({ name }: { name: string }): ReactNode {
  const query = useVersionQuery(
    MeasureSqlDocument,
    { name, dialect: useDialect() },
    { keepsLast: true },
  );
  return <SqlCard query={query} result={query.data?.subject?.sql} />;
}
