import type { ReactNode } from 'react';
import type { Severity } from '../../generated/operations';
import { Headline } from '../../ui/layout/headline';
import { useWords } from '../../words/use-words';

export function Verdict({
  counts,
}: {
  counts: readonly { severity: Severity; count: number }[];
}): ReactNode {
  const words = useWords().health;
  const sum = (wanted: Severity): number =>
    counts.reduce((total, { severity, count }) => total + (severity === wanted ? count : 0), 0);
  const [errors, warnings] = [sum('ERROR'), sum('WARNING')];
  return (
    <Headline
      tone={errors > 0 ? 'bad' : warnings > 0 ? 'warn' : 'good'}
      title={errors > 0 ? words.errors(errors) : words.sound}
      detail={words.rest(warnings, sum('INFO'))}
    />
  );
}
