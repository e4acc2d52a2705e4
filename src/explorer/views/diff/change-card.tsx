import { useState, type ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { AffectedDocument, type ChangeFragment } from '../../generated/operations';
import { Link } from '../../navigation/link';
import { addressOf, useScope } from '../../navigation/scope';
import { KindCounts } from '../../ui/objects/kind-counts';
import { KindIcon } from '../../ui/marks/kind-icon';
import { ObjectLink } from '../../ui/objects/object-link';
import { Pill } from '../../ui/marks/pill';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';
import { PropertyChange } from './property-change';

interface Props {
  readonly change: ChangeFragment;
  /** Where it is among the changes, to ask for more of what it affects. */
  readonly at: {
    readonly against: string;
    readonly breaking: boolean | null;
    readonly place: number;
  };
}

const STEP = 200;

export function ChangeCard({ change, at }: Props): ReactNode {
  const words = useWords();
  const scope = useScope();
  const { type, kind, name, oldName, breaking, properties, affected } = change;
  const object = change.after ?? change.before;
  const [first, setFirst] = useState(0);
  const more = useVersionQuery(
    AffectedDocument,
    { ...at, first },
    { enabled: first > 0, keepsLast: true },
  );
  const shown = more.data?.diff.nodes[0]?.affected.nodes ?? affected.nodes;
  const rest = affected.totalCount - shown.length;
  return (
    <li className="card change">
      <div className="change-head">
        {object && <KindIcon kind={object.kind} />}
        <div className="line-main">
          <h2>
            {oldName !== null && <span className="soft">{oldName} → </span>}
            {object ? <Link href={addressOf(scope, object)}>{name}</Link> : name}
          </h2>
          <span className="faint">{words.kinds[kind]}</span>
        </div>
        <span className="marks">
          <Pill>{words.labels[type]}</Pill>
          <Pill tone={breaking ? 'bad' : 'good'}>
            {breaking ? words.diff.breaking : words.diff.safe}
          </Pill>
        </span>
      </div>
      {properties.map((property, index) => (
        <PropertyChange key={index} {...property} />
      ))}
      {affected.totalCount > 0 && (
        <div className="change-part">
          <span className="faint">{words.diff.affects}</span>
          <div>
            <p>
              <KindCounts counts={affected.counts} />
            </p>
            <div className="chips">
              {shown.map((each) => (
                <ObjectLink key={each.id} object={each} />
              ))}
              {rest > 0 && (
                <button
                  type="button"
                  className="text-button"
                  onClick={() => setFirst(first + STEP)}
                >
                  {words.andMore(rest)}
                </button>
              )}
              {more.error && (
                <span className="inline-error">{explainError(more.error, words)}</span>
              )}
            </div>
          </div>
        </div>
      )}
    </li>
  );
}
