const { transform } = require("reactor-di/transform");
const { TsJestTransformer } = require("ts-jest");

class Transformer extends TsJestTransformer {
  process(source, path, options) {
    return super.process(transform(source, path, { keepLines: true }).code, path, options);
  }
}

exports.createTransformer = () => new Transformer({ diagnostics: false });
