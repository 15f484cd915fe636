import { mount } from "svelte";
import { createApp } from "vue";
import SveltePage from "./Page.svelte";
import VuePage from "./Page.vue";

createApp(VuePage).mount("#vue");
mount(SveltePage, { target: document.querySelector("#svelte")! });
