import { resolve } from "node:path";
import { defineConfig } from "electron-vite";

const at = (path: string): string => resolve(import.meta.dirname, path);

export default defineConfig({
  main: {
    build: {
      outDir: "dist/main",
      // Bundled, these load in a fraction of the time that their hundreds of files take.
      externalizeDeps: { exclude: ["zod", "yaml", "openai"] },
      rolldownOptions: { input: { cli: at("engine/cli/entry.ts") } },
    },
  },
});
