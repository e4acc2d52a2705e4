import type { ReactNode } from 'react';
import { useVersionQuery } from '../../../api/use-version-query';
import { SqlCard, useDialect } from '../../../code/sql-card';
import { MeasureSqlDocument, type ElementDetailsFragment } from '../../../generated/operations';
import { Link } from '../../../navigation/link';
import { addressIn, useScope } from '../../../navigation/scope';
import { ElementMarks } from '../../../ui/marks/element-marks';
import { Icon } from '../../../ui/marks/icon';
import { useWords } from '../../../words/use-words';
import { readDraft, withMeasure } from '../../query/draft';
import { useOffers } from '../../query/use-offers';
import { ObjectPage } from '../object-page';
import { DefinitionCard } from './definition-card';
import { elementProperties } from './element-properties';
import { FormatCard } from './format-card';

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
      actions={isMeasure && element.problem === null && <QueryLink name={element.name} />}
      aside={element.format && <FormatCard format={element.format} />}
      after={isMeasure && <MeasureSql name={element.name} />}
    >
      <DefinitionCard element={element} />
    </ObjectPage>
  );
}

/** Absent for a measure that no query can name. One that needs periods gets a grain. */
function QueryLink({ name }: { name: string }): ReactNode {
  const [words, scope] = [useWords(), useScope()];
  const blank = readDraft(new URLSearchParams());
  const {
    fitting: [offer],
    isPending,
    refused,
  } = useOffers([name], () => withMeasure(blank, name));
  // What is refused alone may still compile beside a dimension, and the builder says which.
  if (isPending || refused[0]?.refusal.code === 'INVALID_QUERY') return null;
  return (
    <Link
      className="action"
      href={addressIn(scope, 'query', { measure: name, grain: offer?.draft.grain })}
    >
      <Icon name="query" />
      {words.object.query}
    </Link>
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
