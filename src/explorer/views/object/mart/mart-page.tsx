import type { ReactNode } from 'react';
import { useMayRun } from '../../../api/shell-query';
import { useVersionQuery } from '../../../api/use-version-query';
import { SqlCard, useDialect } from '../../../code/sql-card';
import { MartSqlDocument, type MartDetailsFragment } from '../../../generated/operations';
import { Link } from '../../../navigation/link';
import { addressIn, useScope } from '../../../navigation/scope';
import { Structured } from '../../../ui/layout/structured';
import { Pill } from '../../../ui/marks/pill';
import { ObjectLink } from '../../../ui/objects/object-link';
import { ObjectLinks } from '../../../ui/objects/object-links';
import { useWords } from '../../../words/use-words';
import { ObjectPage } from '../object-page';
import { BuildCard } from './build-card';
import { MartItems } from './mart-items';

export function MartPage({ mart }: { mart: MartDetailsFragment }): ReactNode {
  const { fields, labels, object: words } = useWords();
  const scope = useScope();
  const mayRun = useMayRun();
  const { name, type, mergeType, owner, factTables, view } = mart;
  const { build } = (mart.definition ?? {}) as { build?: unknown };
  const query = useVersionQuery(
    MartSqlDocument,
    { name, dialect: useDialect() },
    { keepsLast: true },
  );
  return (
    <ObjectPage
      object={mart}
      badges={mart.servesQueries && <Pill tone="brand">{words.rollup}</Pill>}
      properties={[
        [fields.type, labels[type]],
        [fields.merge, mergeType && labels[mergeType]],
        [fields.factTables, factTables.length > 0 && <ObjectLinks objects={factTables} />],
        [
          fields.owner,
          owner && (
            <Link className="text-link" href={addressIn(scope, 'marts', { owner })}>
              {owner}
            </Link>
          ),
        ],
        [fields.measureAttributes, mart.measureAttributes.map((each) => each.name).join(', ')],
        [fields.view, view && <ObjectLink object={view} />],
        [words.rollup, mart.servesQueries && words.rollupHint],
        [fields.build, build !== undefined && <Structured value={build} />],
      ]}
      before={mayRun && mart.servesQueries && <BuildCard name={name} />}
      aside={<MartItems mart={mart} />}
    >
      <SqlCard query={query} result={query.data?.subject?.sql} />
    </ObjectPage>
  );
}
