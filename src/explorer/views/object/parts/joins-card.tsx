import type { ReactNode } from 'react';
import { Formula } from '../../../code/formula';
import type { JoinFragment } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { ObjectLink } from '../../../ui/objects/object-link';
import { Pill } from '../../../ui/marks/pill';
import { ServerText } from '../../../ui/marks/server-text';
import { useWords } from '../../../words/use-words';

export function JoinsCard({ joins }: { joins: readonly JoinFragment[] }): ReactNode {
  return (
    <Card title={useWords().fields.joins}>
      <ul className="lines">
        {joins.map((join) => (
          <JoinLine key={join.id} join={join} />
        ))}
      </ul>
    </Card>
  );
}

function JoinLine({ join }: { join: JoinFragment }): ReactNode {
  const { labels, object: words } = useWords();
  const { target, role, joinType, foreignKey, primaryKey, valid, joinCondition, problem } = join;
  return (
    <li>
      <ObjectLink object={target} />
      {role && <Pill>{role}</Pill>}
      {joinType !== 'MANY_TO_ONE' && <Pill>{labels[joinType]}</Pill>}
      {join.required && <Pill>{words.innerJoin}</Pill>}
      {(foreignKey !== null || joinCondition === null) && (
        <code>
          {foreignKey?.columns.join(', ') ?? '?'} → {primaryKey?.columns.join(', ') ?? '?'}
        </code>
      )}
      {valid && (
        <>
          <code>
            {valid.from} … {valid.to}
          </code>
          <span className="faint">{words.validAt}</span>
          {valid.at ? <ObjectLink object={valid.at} /> : words.measureDate}
        </>
      )}
      {joinCondition && (
        <>
          <span className="faint">{words.where}</span>
          <Formula text={joinCondition} references={join.joinReferences} />
        </>
      )}
      {problem && (
        <span className="inline-error">
          <ServerText text={problem} />
        </span>
      )}
    </li>
  );
}
