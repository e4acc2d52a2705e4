import type { ReactNode } from 'react';
import { Link } from '../../navigation/link';
import { addressIn, useScope } from '../../navigation/scope';
import { Icon } from '../../ui/marks/icon';
import { Pill } from '../../ui/marks/pill';
import { useWords } from '../../words/use-words';
import type { CheckResult } from './check-results';

const TONES = { ERROR: 'bad', WARNING: 'warn', INFO: 'plain' } as const;

interface Props extends CheckResult {
  readonly className: string;
  readonly isCurrent?: boolean;
}

export function CheckLink({ check, severity, count, className, isCurrent }: Props): ReactNode {
  const words = useWords();
  const href = addressIn(useScope(), 'health', { check: check.toLowerCase() });
  return (
    <Link className={className} href={href} aria-current={isCurrent ? 'page' : undefined}>
      <span className="line-main">{words.checks[check].title}</span>
      {count > 0 ? (
        <Pill tone={TONES[severity]}>{words.number(count)}</Pill>
      ) : (
        <span className="passed">
          <Icon name="check" />
          <span className="unseen">{words.health.passed}</span>
        </span>
      )}
    </Link>
  );
}
