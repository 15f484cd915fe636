import { closeApps } from "./apps.js";
import { describeDiscovery } from "./discovery.js";
import { describeGraphs } from "./graphs.js";
import { describeMistakes } from "./mistakes.js";
import { describeOverrides } from "./overrides.js";
import { describeRequests } from "./requests.js";
import { describeShutdown } from "./shutdown.js";
import { describeWiring } from "./wiring.js";

export function describeMount() {
  afterEach(closeApps);
  describe("wiring", describeWiring);
  describe("seeded graphs", describeGraphs);
  describe("discovery", describeDiscovery);
  describe("overrideProvider", describeOverrides);
  describe("shutdown", describeShutdown);
  describe("requests", describeRequests);
  describe("mistakes", describeMistakes);
}
