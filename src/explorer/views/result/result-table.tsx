import { Fragment, useState, type ReactNode } from 'react';
import { address } from '../../navigation/address';
import { Link } from '../../navigation/link';
import { setParameters } from '../../navigation/use-parameters';
import { Icon } from '../../ui/marks/icon';
import { useWords } from '../../words/use-words';
import { membersOf, orderOf, writeChange, type Draft } from '../query/draft';
import { labelOf } from '../query/member-label';
import { useOffers } from '../query/use-offers';
import { Change } from './change';
import { drillInto } from './drill';
import { formatCell } from './format-cell';
import { comparisonOf, headingOf, placesOf, type Place, type Result, type Row } from './result';

interface Props {
  readonly result: Result;
  /** The draft that gave the result. */
  readonly draft: Draft;
}

const FIRST = 50;
const STEP = 500;

/** Each measure is followed by its comparison and the change. A cell is a link where one can drill into it. */
export function ResultTable({ result, draft }: Props): ReactNode {
  const words = useWords();
  const [shown, setShown] = useState(FIRST);
  const { columns, rows, total } = result;
  const { groupings, measures } = placesOf(columns);
  const { fitting } = useOffers(
    [...groupings, ...measures.map(({ own }) => own)].filter(
      ({ column }) => column.drill.length > 0,
    ),
    (place) => [{ ...draft, ...drillInto(draft, columns, rows[0] ?? [], place) }],
  );
  const textOf = (row: Row, { column, index }: Place): string =>
    formatCell(row[index] ?? null, column, words.locale);
  const cell = (row: Row, place: Place): ReactNode => {
    // A filter cannot hold an empty text.
    const hasBlank = groupings.some(({ index }) => row[index] === '');
    if (row === total || hasBlank || !fitting.some(({ item }) => item === place))
      return textOf(row, place);
    const inside = writeChange(drillInto(draft, columns, row, place));
    const { drill, grainName } = place.column;
    const levels = drill.map((member) => (grainName ? labelOf(member, words) : member)).join(', ');
    return (
      <Link href={address('query', inside, location.search)} title={words.result.drill(levels)}>
        {textOf(row, place)}
      </Link>
    );
  };
  const values = (row: Row): ReactNode =>
    measures.map(({ own, earlier }) => (
      <Fragment key={own.index}>
        <td data-number>{cell(row, own)}</td>
        {earlier && (
          <>
            <td data-number className="soft">
              {textOf(row, earlier)}
            </td>
            <td data-number>
              <Change measure={own.column} value={row[own.index]} earlier={row[earlier.index]} />
            </td>
          </>
        )}
      </Fragment>
    ));
  return (
    <div className="result-scroll" role="group" aria-label={words.result.rows} tabIndex={0}>
      <table className="result-table">
        <thead>
          <tr>
            {groupings.map((place) => (
              <Heading key={place.index} {...{ place, draft }} />
            ))}
            {measures.map(({ own, earlier }) => (
              <Fragment key={own.index}>
                <Heading place={own} draft={draft} />
                {earlier && (
                  <>
                    <th scope="col" data-number>
                      {comparisonOf(earlier.column, words)}
                    </th>
                    <th scope="col" data-number>
                      {words.result.change}
                    </th>
                  </>
                )}
              </Fragment>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row, line) => (
            <tr key={line}>
              {groupings.map((place) => (
                <td key={place.index}>{cell(row, place)}</td>
              ))}
              {values(row)}
            </tr>
          ))}
        </tbody>
        {total && (
          <tfoot>
            <tr>
              <th scope="row" colSpan={groupings.length}>
                {words.result.total}
              </th>
              {values(total)}
            </tr>
          </tfoot>
        )}
      </table>
      {rows.length > shown && (
        <button type="button" className="text-button" onClick={() => setShown(shown + STEP)}>
          {words.andMore(rows.length - shown)}
        </button>
      )}
    </div>
  );
}

/** A click asks the warehouse again, since the rows at hand may be only the first. */
function Heading({ place: { column, index }, draft }: { place: Place; draft: Draft }): ReactNode {
  const words = useWords();
  const [member = '', order] = [membersOf(draft)[index], orderOf(draft)];
  const direction = order?.member === member ? order.direction : undefined;
  const heading = headingOf(column);
  return (
    <th scope="col" data-number={column.isMeasure} aria-sort={direction && `${direction}ending`}>
      <button
        type="button"
        onClick={() => setParameters({ sort: (direction === 'asc' ? '-' : '+') + member })}
      >
        {column.grainName === null ? heading : labelOf(heading, words)}
        {direction && <Icon name={direction === 'asc' ? 'up' : 'down'} />}
      </button>
    </th>
  );
}
