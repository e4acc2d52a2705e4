import { QueryClient } from '@tanstack/react-query';
import { forgetEditor } from '../preferences/editor-storage';
import { ApiError } from './api-error';
import { apiKey } from './api-key';

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // The server is often on this machine, where being offline means nothing.
      networkMode: 'always',
      retry: (failures, error) =>
        failures < 1 && error instanceof ApiError && (error.status === 0 || error.status >= 502),
    },
  },
});

// What one key was shown is never shown to the next.
apiKey.subscribe(() => queryClient.clear());
apiKey.subscribe(forgetEditor);
