import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

/** Imports go one way: cli → solvers → model. That holds for `import()` too. */
function mayNotImport(...layers) {
  // A selector cannot hold a slash, so it is written by its code.
  const regex = String.raw`^(\.\.\x2f)+(${layers.join("|")})(\x2f|\.js$)`;
  const message = "Imports go cli → solvers → model.";
  return {
    "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
    "no-restricted-syntax": ["error", { selector: `ImportExpression[source.value=/${regex}/]`, message }],
  };
}

export default defineConfig(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ["index.ts", "{model,solvers,cli,bench}/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      eqeqeq: "error",
    },
  },
  {
    // The library never prints or exits.
    files: ["{model,solvers}/**/*.ts"],
    rules: {
      "no-console": "error",
      "no-restricted-properties": [
        "error",
        ...["exit", "stdout", "stderr"].map((property) => ({ object: "process", property })),
      ],
    },
  },
  { files: ["model/**/*.ts"], rules: mayNotImport("solvers", "cli", "index") },
  { files: ["solvers/**/*.ts"], rules: mayNotImport("cli", "index") },
  { files: ["test/**/*.ts"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
);
