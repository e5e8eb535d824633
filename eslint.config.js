import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** What each package may import. Imports point down only. */
const LAYERS = {
  language: [],
  geometry: [],
  engine: ["language"],
  libraries: ["engine", "geometry"],
  location: ["engine", "geometry"],
  sources: ["engine", "geometry", "location"],
  pdp: ["language", "engine", "geometry", "libraries", "location", "sources"],
  client: ["engine"],
  server: ["engine", "pdp"],
  testing: ["language", "engine", "geometry", "location", "pdp"],
  console: ["language", "engine", "geometry", "location", "pdp", "testing"],
  cli: ["language", "engine", "geometry", "pdp", "client", "server", "testing", "console"],
};

const layering = Object.entries(LAYERS).map(([name, below]) => ({
  files: [`packages/${name}/src/**/*.ts`],
  ignores: ["**/*.test.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            group: ["@geosapl/*", ...below.map((allowed) => `!@geosapl/${allowed}`)],
            message: `${name} may import only: ${below.join(", ") || "no other package"}.`,
          },
          { regex: "^\\.\\./.*/src/", message: "Import another package by its name." },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["dist", "coverage"] },
  { languageOptions: { globals: globals.node }, linterOptions: { reportUnusedDisableDirectives: "error" } },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ["packages/*/src/**/*.ts", "packages/console/page/**/*.ts"],
    ignores: ["**/*.test.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true, allowBoolean: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
    },
  },
  {
    // Every read of an array by index is checked by the compiler; `!` marks those whose bounds the code has proved.
    rules: { "@typescript-eslint/no-non-null-assertion": "off" },
  },
  // Naming a member beside a rest is how one is left out.
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  layering,
  {
    files: ["packages/console/page/**/*.ts"],
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { group: ["@geosapl/*", "node:*"], allowTypeImports: true, message: "The page runs in a browser." },
          ],
        },
      ],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Use dom.ts." })),
      ],
    },
  },
);
