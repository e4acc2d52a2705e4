import type { ReactNode } from 'react';
import { engineOf } from '../../../code/dialects';
import { Formula } from '../../../code/formula';
import { Highlighted } from '../../../code/highlighted';
import type { ElementDetailsFragment, ReferenceFragment } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { ObjectLink } from '../../../ui/objects/object-link';
import { useWords } from '../../../words/use-words';
import { isAliasOf } from '../../model/distinct-groups';
import { isPart, rulesOf, valueOf } from './definition-text';

/** The formula of an element or, where its tables differ, what it is in each. */
export function DefinitionCard({ element }: { element: ElementDetailsFragment }): ReactNode {
  const words = useWords();
  const { formula, references } = element;
  const bindings = distinctBindings(element);
  const note = element.invalidReason === null ? undefined : words.object.partial;
  const filter = 'filter' in element && element.filter && (
    <p>
      <span className="faint">{words.object.where}</span>{' '}
      <Formula text={element.filter} references={references} />
    </p>
  );
  if (formula !== null && bindings.every((binding) => binding.formula === formula)) {
    return (
      <Card title={words.fields.formula} count={note}>
        <div className="formula-large">
          <Formula text={formula} references={references} />
          {filter}
        </div>
        <Parts element={element} />
      </Card>
    );
  }
  return (
    <Card title={words.fields.definition} count={note}>
      {bindings.length === 0 && <p className="soft">{words.object.unbound}</p>}
      <ul className="lines">
        {bindings.map(({ table, column, formula: own, sql }, index) => (
          <li key={index}>
            {table && <ObjectLink object={table} />}
            {own !== null && <Formula text={own} references={references} />}
            {sql !== null && (
              <code className="formula">
                <Highlighted text={sql} syntax={engineOf(table?.connection?.type).quoting} />
              </code>
            )}
            {column !== null && <ColumnName name={column} among={element.columns.nodes} />}
            {(own ?? sql ?? column) === null && (
              <span className="faint">{words.object.unmapped}</span>
            )}
          </li>
        ))}
      </ul>
      {filter}
      <Parts element={element} />
    </Card>
  );
}

/** An import may bind an element again where it lists its table again. */
export function distinctBindings({
  bindings,
}: ElementDetailsFragment): ElementDetailsFragment['bindings'] {
  return bindings.filter(
    ({ table }) => !bindings.some(({ table: other }) => table && other && isAliasOf(table, other)),
  );
}

/** The hidden elements that hold pieces of the definition, each written out. */
function Parts({ element }: { element: ElementDetailsFragment }): ReactNode {
  const words = useWords();
  const near = element.references.filter(isPart);
  const all = [...near, ...near.flatMap(({ references }) => references.filter(isPart))];
  const parts = [...new Map(all.map((part) => [part.id, part])).values()];
  return (
    <ul className="lines">
      {parts.map((part) => (
        <li key={part.id}>
          <ObjectLink object={part} /> ={' '}
          <Formula text={valueOf(part)} references={part.references} />
          <p className="line-note">{rulesOf(part, words).join(' · ')}</p>
        </li>
      ))}
    </ul>
  );
}

/** A link, unless several of the element's tables have a column of that name. */
function ColumnName({
  name,
  among,
}: {
  name: string;
  among: readonly ReferenceFragment[];
}): ReactNode {
  const [only, ...others] = among.filter((column) => column.name.endsWith(`.${name}`));
  return only && others.length === 0 ? <ObjectLink object={only} /> : <code>{name}</code>;
}
