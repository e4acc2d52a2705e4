import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Dialect, SqlFragment } from '../generated/operations';
import { oneOf, setParameters, useParameters } from '../navigation/use-parameters';
import { Card } from '../ui/layout/card';
import { CopyButton } from '../ui/controls/copy-button';
import { Loaded } from '../ui/states/loaded';
import { Notice } from '../ui/states/notice';
import { Select } from '../ui/controls/select';
import { ServerText } from '../ui/marks/server-text';
import { useWords } from '../words/use-words';
import { CodeBlock } from './code-block';
import { DIALECT_VALUES, engineOf } from './dialects';

interface Props {
  readonly query: Pick<UseQueryResult, 'error' | 'refetch' | 'isPlaceholderData'>;
  readonly result: SqlFragment | undefined;
}

/** Highlighted SQL with a dialect switch and copy, or the reasons why there is none. */
export function SqlCard({
  query: { error, refetch, isPlaceholderData },
  result,
}: Props): ReactNode {
  const words = useWords();
  const chosen = useDialect() ?? result?.dialect ?? undefined;
  const actions = (
    <>
      <Select
        label={words.sql.dialect}
        value={chosen}
        none={chosen ? undefined : words.sql.dialect}
        options={DIALECT_VALUES.map((dialect) => [dialect, engineOf(dialect).label])}
        onChange={(dialect) => setParameters({ dialect: dialect?.toLowerCase() })}
      />
      {result?.sql && <CopyButton text={result.sql} disabled={isPlaceholderData} />}
    </>
  );
  return (
    <Card title="SQL" actions={actions} isFlush>
      <Loaded query={{ data: result, error, refetch }}>
        {({ sql, dialect, errors }) => (
          <div aria-busy={isPlaceholderData}>
            {sql === null ? (
              <div className="card-body">
                <Notice tone="warn" title={words.sql.none}>
                  {errors.map(({ code, message }, index) => (
                    <p key={index}>
                      {words.errors.statements[code]} <ServerText text={message} />
                    </p>
                  ))}
                </Notice>
              </div>
            ) : (
              <CodeBlock text={sql} syntax={engineOf(dialect).quoting} label="SQL" />
            )}
          </div>
        )}
      </Loaded>
    </Card>
  );
}

/** The dialect that the address asks for. Without one, SQL is in that of its connection. */
export function useDialect(): Dialect | undefined {
  return oneOf(DIALECT_VALUES, useParameters().get('dialect'));
}
