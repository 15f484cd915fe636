import type { NextConfig } from "next";
import { withReactorDi } from "reactor-di/next";

const nextConfig: NextConfig = {};

export default withReactorDi(nextConfig);
