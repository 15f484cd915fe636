<script module lang="ts">
  import { cached, lawOfDemeter, module } from "reactor-di";
  import type { Config } from "./config.js";

  @lawOfDemeter("_config")
  class Label {
    declare private _config: Config;
    declare private _host: string;

    get text(): string {
      return `Svelte at ${this._host}`;
    }
  }
</script>

<script lang="ts">
  @module
  class Services {
    declare config: Config;
    declare label: Label;
    clicks = $state(0);

    @cached
    get broken(): never {
      throw new Error("sold out");
    }
  }

  const services = new Services();
  Object.assign(globalThis, { breakSvelte: () => services.broken });
</script>

<p>{services.label.text}</p>
<button onclick={() => services.clicks++}>Svelte clicks: {services.clicks}</button>

<style>
  p {
    color: orange;
  }
</style>
