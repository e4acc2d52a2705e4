import type { ReactNode } from 'react';
import { Formula } from '../../../code/formula';
import type { MartDetailsFragment } from '../../../generated/operations';
import { Card } from '../../../ui/layout/card';
import { ObjectLink } from '../../../ui/objects/object-link';
import { Pill } from '../../../ui/marks/pill';
import { useWords } from '../../../words/use-words';

/** What a mart selects, in the order of its columns. */
export function MartItems({ mart }: { mart: MartDetailsFragment }): ReactNode {
  const { labels, object } = useWords();
  const fields = [...mart.dimensions, ...mart.facts];
  const elements = fields.map(({ element }) => element);
  const heading = (label: string, name: string): ReactNode =>
    label !== name && <span className="soft">{object.shownAs(label)}</span>;
  return (
    <Card title={object.selection}>
      <ul className="lines lines-tight">
        {fields.map(({ element, label, role, granularity, grainName, include, filter }, index) => (
          <li key={index}>
            <ObjectLink object={element} />
            {heading(label, element.name)}
            {role && <Pill>{role}</Pill>}
            {grainName && <Pill>{granularity ? labels[granularity] : grainName}</Pill>}
            {!include && <Pill>{object.filterOnly}</Pill>}
            {filter && <Formula text={filter} references={elements} />}
          </li>
        ))}
        {mart.measures.map(({ measure, label, aggregation, groupBy }, index) => (
          <li key={fields.length + index}>
            <ObjectLink object={measure} />
            {heading(label, measure.name)}
            {aggregation !== 'DEFAULT' && (
              <Pill>
                {[labels[aggregation], groupBy.map((field) => field.label).join(', ')]
                  .join(' ')
                  .trim()}
              </Pill>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}
