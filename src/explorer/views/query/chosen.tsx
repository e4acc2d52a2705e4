import type { ReactNode } from 'react';
import type { Kind } from '../../generated/operations';
import { setParameters } from '../../navigation/use-parameters';
import { Icon } from '../../ui/marks/icon';
import { IconButton } from '../../ui/controls/icon-button';
import { useWords } from '../../words/use-words';

interface Props {
  readonly kind: Kind;
  readonly parameter: string;
  readonly names: readonly string[];
  readonly isUnfit?: (name: string) => boolean;
}

export function Chosen({ kind, parameter, names, isUnfit }: Props): ReactNode {
  const words = useWords();
  if (names.length === 0) return null;
  return (
    <ul className="chips">
      {names.map((name) => (
        <li key={name} className="chosen" data-kind={kind} data-unfit={isUnfit?.(name)}>
          <Icon name={isUnfit?.(name) ? 'warning' : kind} />
          {name}
          <IconButton
            icon="close"
            label={`${words.remove}: ${name}`}
            onClick={() => setParameters({ [parameter]: names.filter((each) => each !== name) })}
          />
        </li>
      ))}
    </ul>
  );
}
