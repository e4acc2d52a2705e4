import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { versionQuery } from '../../api/use-version-query';
import { WorkbookDocument, type WorkbookKind } from '../../generated/operations';
import { useScope } from '../../navigation/scope';
import { useLanguage } from '../../preferences/use-language';
import { explainError } from '../../words/explain-error';
import { useWords } from '../../words/use-words';
import { Icon } from '../marks/icon';

/** The link is signed and soon expires, so each click asks for a new one. */
export function WorkbookButton({ kind }: { kind: WorkbookKind }): ReactNode {
  const words = useWords();
  const scope = useScope();
  const language = useLanguage()[0] === 'ru' ? 'RU' : 'EN';
  const { mutate, isPending, error } = useMutation({
    networkMode: 'always',
    mutationFn: () => versionQuery(scope, WorkbookDocument, { kind, language }).queryFn({}),
    onSuccess({ workbook }) {
      if (workbook) location.assign(workbook.downloadUrl);
    },
  });
  return (
    <>
      {error && (
        <span className="inline-error" role="alert">
          {explainError(error, words)}
        </span>
      )}
      <button type="button" className="action" disabled={isPending} onClick={() => mutate()}>
        <Icon name="download" />
        {isPending ? words.preparing : words.workbook}
      </button>
    </>
  );
}
