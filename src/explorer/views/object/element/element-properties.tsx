import type { ReactNode } from 'react';
import type { ElementDetailsFragment } from '../../../generated/operations';
import { KIND_VIEWS } from '../../../navigation/kinds';
import { Link } from '../../../navigation/link';
import { addressIn, type Scope } from '../../../navigation/scope';
import type { Property } from '../../../ui/layout/properties';
import { Structured } from '../../../ui/layout/structured';
import { ObjectLink } from '../../../ui/objects/object-link';
import { ObjectLinks } from '../../../ui/objects/object-links';
import type { Words } from '../../../words/use-words';
import { sourceProperties } from '../source-properties';
import { distinctBindings } from './definition-card';
import { furtherSettings } from './definition-text';
import { describeWindow } from './describe-window';
import { GrainList } from './grain-list';

type Measure = Extract<ElementDetailsFragment, { measureType: unknown }>;

export function elementProperties(
  element: ElementDetailsFragment,
  scope: Scope,
  words: Words,
): Property[] {
  const { fields, labels } = words;
  const isMeasure = 'measureType' in element;
  const type = isMeasure
    ? element.measureType
    : 'factType' in element
      ? element.factType
      : element.dimensionType;
  const tables = isMeasure
    ? element.sourceTables
    : distinctBindings(element).flatMap(({ table }) => table ?? []);
  const others = (parameter: string, value: string | null): ReactNode =>
    value && (
      <Link
        key={value}
        className="text-link"
        href={addressIn(scope, `${KIND_VIEWS[element.kind]}s`, { [parameter]: value })}
      >
        {value}
      </Link>
    );
  return [
    [fields.title, element.title],
    [fields.type, labels[type]],
    [fields.dataType, element.dataType && labels[element.dataType]],
    [fields.grain, element.granularity && labels[element.granularity]],
    [
      fields.grains,
      'grains' in element && element.grains.length > 0 && <GrainList grains={element.grains} />,
    ],
    [fields.views, element.views.length > 0 && <ObjectLinks objects={element.views} />],
    [fields.table, tables.length > 0 && <ObjectLinks objects={tables} />],
    ...sourceProperties(element.source, words),
    [
      fields.columns,
      element.columns.nodes.length > 0 && <ObjectLinks objects={element.columns.nodes} />,
    ],
    [fields.columnType, element.sourceDataType && <code>{element.sourceDataType}</code>],
    ...(isMeasure ? measureProperties(element, words) : []),
    ...furtherSettings(element, words).map(([label, value]): Property => [
      label,
      value === true ? words.object.yes : <Structured value={value} />,
    ]),
    [fields.group, others('group', element.group)],
    [fields.block, others('block', element.block)],
    [
      fields.tags,
      element.tags.length > 0 && (
        <span className="chips">{element.tags.map((tag) => others('tag', tag))}</span>
      ),
    ],
    [fields.synonyms, element.synonyms.join(', ')],
  ];
}

function measureProperties(measure: Measure, words: Words): Property[] {
  const { fields, labels } = words;
  const { primaryDate, window, semiAdditive } = measure;

  return [
    [fields.primaryDate, primaryDate && <ObjectLink object={primaryDate} />],
    [fields.window, window && describeWindow(window, words)],
    [
      fields.semiAdditive,
      semiAdditive && (
        <>
          {labels[semiAdditive.pick]}
          <ObjectLinks objects={[semiAdditive.date ?? [], semiAdditive.per].flat()} />
        </>
      ),
    ],
  ];
}
