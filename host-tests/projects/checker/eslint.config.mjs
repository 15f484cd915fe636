import parser from "@typescript-eslint/parser";
import di from "reactor-di/eslint";

export default [{ files: ["**/*.ts"], languageOptions: { parser } }, di.configs.recommended];
