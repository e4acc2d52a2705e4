import type { ReactNode } from 'react';
import { useLanguage } from '../preferences/use-language';
import { useTheme } from '../preferences/use-theme';
import { IconButton } from '../ui/controls/icon-button';
import { Segmented } from '../ui/controls/segmented';
import { useWords } from '../words/use-words';

export function PreferenceSwitches(): ReactNode {
  const words = useWords().shell;
  const [language, setLanguage] = useLanguage();
  const [theme, setTheme] = useTheme();
  return (
    <div className="preferences">
      <Segmented
        label={words.language}
        value={language}
        onChange={setLanguage}
        options={[
          ['en', 'EN'],
          ['ru', 'RU'],
        ]}
      />
      {theme === 'dark' ? (
        <IconButton icon="sun" label={words.light} onClick={() => setTheme('light')} />
      ) : (
        <IconButton icon="moon" label={words.dark} onClick={() => setTheme('dark')} />
      )}
    </div>
  );
}
