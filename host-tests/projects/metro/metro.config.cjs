module.exports = {
  cacheStores: [],
  maxWorkers: 1,
  transformer: { babelTransformerPath: require.resolve("@react-native/metro-babel-transformer") },
  resolver: {
    useWatchman: false,
    // The shared sources import `./app.js`, where React Native's users write `./app`.
    resolveRequest: (context, name, platform) =>
      context.resolveRequest(
        context,
        context.originModulePath.endsWith(".ts") ? name.replace(/\.js$/, "") : name,
        platform,
      ),
  },
};
