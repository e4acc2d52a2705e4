import { useSyncExternalStore } from 'react';
import { useLanguage } from '../preferences/use-language';
import { EN } from './en';
import { EN_TERMS } from './en-terms';
import { RU } from './ru';
import { RU_TERMS } from './ru-terms';
import type { Translate } from './server/create-translator';

export type Words = typeof EN &
  typeof EN_TERMS & {
    /** Puts a message of the server's into the reader's language. */
    readonly server: Translate;
    /** The same for the words of a diff. */
    readonly change: Translate;
  };

/** A value of one of the API's enums. */
export type Label = keyof Words['labels'];

const asWritten: Translate = (message) => message;
const AS_WRITTEN = { server: asWritten, change: asWritten };
const WORDS = {
  en: { ...EN, ...EN_TERMS, ...AS_WRITTEN },
  ru: { ...RU, ...RU_TERMS, ...AS_WRITTEN },
};

/** All that the explorer says, in the reader's language. The types hold Russian to the English keys. */
export function useWords(): Words {
  const [language] = useLanguage();
  return useSyncExternalStore(LOADERS[language], () => WORDS[language]);
}

let loading: Promise<void> | undefined;

/** The catalogue of the server's messages is large, so only a Russian page loads it. Until then they are English. */
const LOADERS = {
  en: () => () => undefined,
  ru: (onLoad: () => void) => {
    loading ??= import('./server/ru').then(
      ({ server, change }) => void (WORDS.ru = { ...WORDS.ru, server, change }),
      () => undefined,
    );
    void loading.then(onLoad);
    return () => undefined;
  },
};
