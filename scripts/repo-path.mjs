import { fileURLToPath } from "node:url";

export const repoPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
