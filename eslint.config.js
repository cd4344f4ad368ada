import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// A folder of src/ may import only from those before it. See docs/architecture.md.
const LAYERS = [
  "numerics",
  "schema",
  "formats",
  "fields",
  "plant",
  "solver",
  "scenario",
  "stream",
  "studies",
  "exports",
  "host",
  "server",
  "cli",
];
const FIRST_NODE_LAYER = LAYERS.indexOf("host");

const importDirection = LAYERS.map((layer, index) => {
  const later = [...LAYERS.slice(index + 1), "index.js", "node.js"].join("|");
  const patterns = [{ regex: `^(\\.\\./)+(${later})(/|$)`, message: `${layer}/ may import only from earlier layers.` }];
  if (index < FIRST_NODE_LAYER) patterns.push({ regex: "^node:", message: `${layer}/ must also run in a browser.` });
  if (layer === "plant" || layer === "solver") {
    patterns.push({
      regex: "/fields/(?!equivalent-circuit\\.js)",
      message: "The equivalent circuit is all that the simulation knows of fields/.",
    });
  }
  const nodeGlobals = index < FIRST_NODE_LAYER ? ["process", "Buffer"] : [];
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns }], "no-restricted-globals": ["error", ...nodeGlobals] },
  };
});

export default tseslint.config(
  { ignores: ["dist", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["{src,kernel,web,bench}/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
    },
  },
  // AssemblyScript has no `import type`.
  { files: ["kernel/*.ts"], rules: { "@typescript-eslint/consistent-type-imports": "off" } },
  importDirection,
);
