import { useQuery } from '@tanstack/react-query';
import { use, type ReactNode } from 'react';
import { ApiError } from '../../api/api-error';
import { Link } from '../../navigation/link';
import { addressIn, ScopeContext } from '../../navigation/scope';
import { useParameters } from '../../navigation/use-parameters';
import { Icon } from '../../ui/marks/icon';
import { Loaded } from '../../ui/states/loaded';
import { Page } from '../../ui/layout/page';
import { ServerText } from '../../ui/marks/server-text';
import { useWords } from '../../words/use-words';
import { EndpointDetails } from './endpoint-details';
import type { Endpoint, OpenApi } from './open-api';

export function RestView(): ReactNode {
  const words = useWords();
  const query = useQuery({ queryKey: ['openapi'], queryFn: fetchOpenApi, staleTime: Infinity });
  const actions = (
    <a className="action" href="./openapi.json" download>
      <Icon name="download" />
      openapi.json
    </a>
  );
  return (
    <Page title={words.views.rest} lead={words.leads.rest} actions={actions}>
      <Loaded query={query}>{(document) => <Reference {...document} />}</Loaded>
    </Page>
  );
}

function Reference({ paths, components }: OpenApi): ReactNode {
  const words = useWords().rest;
  const scope = use(ScopeContext);
  const wanted = useParameters().get('operation');
  const endpoints = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]): Endpoint => ({
      ...operation,
      path,
      method: method.toUpperCase(),
    })),
  );
  const chosen = endpoints.find(({ operationId }) => operationId === wanted) ?? endpoints[0];
  return (
    <div className="split split-left">
      <nav className="card check-list endpoint-list" aria-label={words.endpoints}>
        {[...new Set(endpoints.flatMap(({ tags }) => tags))].map((tag) => (
          <div key={tag}>
            <p className="nav-heading">{tag}</p>
            {endpoints
              .filter(({ tags }) => tags.includes(tag))
              .map(({ operationId, method, summary }) => (
                <Link
                  key={operationId}
                  className="nav-link"
                  href={addressIn(scope, 'rest', { operation: operationId })}
                  aria-current={operationId === chosen?.operationId ? 'page' : undefined}
                >
                  <span className="method" data-method={method}>
                    {method}
                  </span>
                  <ServerText text={summary} />
                </Link>
              ))}
          </div>
        ))}
      </nav>
      {chosen && (
        <EndpointDetails key={chosen.operationId} endpoint={chosen} schemas={components.schemas} />
      )}
    </div>
  );
}

async function fetchOpenApi(): Promise<OpenApi> {
  const response = await fetch('openapi.json').catch(() => undefined);
  if (!response?.ok)
    throw new ApiError('The OpenAPI file could not be read.', response?.status ?? 0);
  return (await response.json()) as OpenApi;
}
