import { transform } from "reactor-di/transform";

export default {
  preprocess: { markup: ({ content, filename }) => transform(content, filename) },
};
