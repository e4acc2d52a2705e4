import { useMutation } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { apiKey } from '../api/api-key';
import { queryClient } from '../api/query-client';
import { request } from '../api/request';
import { ShellDocument } from '../generated/operations';
import { Notice } from '../ui/states/notice';
import { explainError } from '../words/explain-error';
import { useWords } from '../words/use-words';
import { Brand } from './brand';
import { PreferenceSwitches } from './preference-switches';

/** Stands in for any view, whose address stays as it is. `refusal` is why a kept key no longer works. */
export function SignIn({ refusal }: { refusal?: Error }): ReactNode {
  const words = useWords();
  const [typed, setTyped] = useState('');
  const [remembers, setRemembers] = useState(true);
  const { mutate, isPending, error = refusal } = useCheck(remembers);
  useEffect(() => {
    document.title = `${words.signIn.submit} · measuregraph`;
  }, [words]);

  return (
    <main className="sign-in">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          mutate(typed.trim());
        }}
      >
        <Brand />
        <h1>{words.signIn.title}</h1>
        <p className="soft">{words.signIn.lead}</p>
        <label className="labelled">
          {words.signIn.key}
          <input
            className="control"
            type="password"
            autoComplete="off"
            autoFocus
            required
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
        </label>
        <label className="tick">
          <input
            type="checkbox"
            checked={remembers}
            onChange={({ target }) => setRemembers(target.checked)}
          />
          {words.signIn.remember}
        </label>
        {error && !isPending && <Notice tone="bad">{explainError(error, words)}</Notice>}
        <button className="action action-main" disabled={isPending}>
          {words.signIn.submit}
        </button>
        <p className="sign-in-help">
          {words.signIn.help} <code>measuregraph key create EMAIL</code>
        </p>
      </form>
      <PreferenceSwitches />
    </main>
  );
}

/** A key is kept only once the server has accepted it. */
function useCheck(remembers: boolean): {
  mutate: (key: string) => void;
  isPending: boolean;
  error?: Error;
} {
  const { mutate, isPending, error } = useMutation({
    networkMode: 'always',
    mutationFn: (key: string) => request(ShellDocument, {}, { key }),
    onSuccess(_answer, key) {
      if (key === apiKey.get()) void queryClient.resetQueries();
      else apiKey.set(key, remembers ? 'localStorage' : 'sessionStorage');
    },
  });
  return { mutate, isPending, error: error ?? undefined };
}
