import { create } from "zustand";

export const THEMES = ["system", "dark", "light"] as const;
export type Theme = (typeof THEMES)[number];

const STORAGE_KEY = "sf.theme";

export const useTheme = create<Theme>(() => "system");

export function chooseTheme(theme: Theme): void {
  if (theme === "system") delete document.documentElement.dataset.theme;
  else document.documentElement.dataset.theme = theme;
  useTheme.setState(theme, true);
  localStorage.setItem(STORAGE_KEY, theme);
}

export function restoreTheme(): void {
  const remembered = THEMES.find((theme) => theme === localStorage.getItem(STORAGE_KEY));
  if (remembered) chooseTheme(remembered);
}
