// Lints the keyboard page and the Node example. .ci/run has the command.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["rerank/server/page/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["examples/**/*.mjs"], languageOptions: { globals: globals.node } },
];
