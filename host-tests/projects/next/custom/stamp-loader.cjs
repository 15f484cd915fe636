// Stands for a user's loader, which may strip types and so has to come second.
module.exports = (code) =>
  code.replace("STAMP", code.includes("@module") ? "before the plugin" : "after the plugin");
