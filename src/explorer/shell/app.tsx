import { useQuery } from '@tanstack/react-query';
import { useLayoutEffect, useSyncExternalStore, type ReactNode } from 'react';
import { ApiError } from '../api/api-error';
import { apiKey } from '../api/api-key';
import { SHELL_QUERY } from '../api/shell-query';
import { useLanguage } from '../preferences/use-language';
import { useTheme } from '../preferences/use-theme';
import { Loaded } from '../ui/states/loaded';
import { Shell } from './shell';
import { SignIn } from './sign-in';

export function App(): ReactNode {
  const key = useSyncExternalStore(apiKey.subscribe, apiKey.get);
  const [[theme], [language]] = [useTheme(), useLanguage()];
  useLayoutEffect(() => {
    document.documentElement.dataset.scheme = theme;
    document.documentElement.lang = language;
  }, [theme, language]);
  return key === undefined ? <SignIn /> : <SignedIn key={key} />;
}

function SignedIn(): ReactNode {
  const query = useQuery(SHELL_QUERY);
  const { error } = query;
  if (error instanceof ApiError && (error.status === 401 || error.status === 403))
    return <SignIn refusal={error} />;
  return (
    <Loaded query={query} shape="page">
      {({ viewer, projects }) => <Shell viewer={viewer} projects={projects.nodes} />}
    </Loaded>
  );
}
