import { defineConfig } from "vitest/config";

// The limits only stop a hang; speed is measured in bench/.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 300_000, hookTimeout: 300_000 } });
