import { execSync } from "node:child_process";
import type { ForgeConfig } from "@electron-forge/shared-types";

/** Forge has one job here, `electron-forge start`. Releases are described by electron-builder.yml alone. */
const config: ForgeConfig = {
  // The native modules are Node-API prebuilds, and must not be rebuilt.
  rebuildConfig: { onlyModules: [] },
  hooks: {
    generateAssets: async (): Promise<void> => {
      execSync("npm run build", { stdio: "inherit" });
    },
  },
};

export default config;
