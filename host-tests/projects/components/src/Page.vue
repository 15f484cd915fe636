<script lang="ts">
import { cached, lawOfDemeter, module } from "reactor-di";
import type { Config } from "./config.js";

@lawOfDemeter("_config")
class Label {
  declare private _config: Config;
  declare private _host: string;

  get text(): string {
    return `Vue at ${this._host}`;
  }
}
</script>

<script setup lang="ts" generic="T extends Array<string>">
import { ref } from "vue";

@module
class Services {
  declare config: Config;
  declare label: Label;

  @cached
  get broken(): never {
    throw new Error("sold out");
  }
}

const services = new Services();
const clicks = ref(0);
Object.assign(globalThis, { breakVue: () => services.broken });
</script>

<template>
  <p>{{ services.label.text }}</p>
  <button @click="clicks++">Vue clicks: {{ clicks }}</button>
</template>

<style scoped>
p {
  color: green;
}
</style>
