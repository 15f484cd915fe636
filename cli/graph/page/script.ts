import type { Graph } from "../model.js";

/** Pans, zooms, searches and shows a node's neighbors. The page holds this function's text, so it uses nothing outside it. */
export function explore({ nodes, edges }: Graph): void {
  const svg = document.querySelector<SVGSVGElement>("#graph")!;
  const search = document.querySelector<HTMLInputElement>("#search")!;
  const panel = document.querySelector<HTMLElement>("#details")!;
  const cards = [...svg.querySelectorAll<SVGGElement>(".node")];
  const lines = [...svg.querySelectorAll<SVGGElement>(".edge")];
  const indexes = new Map(nodes.map(({ id }, index) => [id, index]));
  const view = svg.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  let selected: number | undefined;
  let hasDragged = false;

  const scale = (): number => svg.getScreenCTM()!.a;
  const pointOf = (x: number, y: number): DOMPoint =>
    new DOMPoint(x, y).matrixTransform(svg.getScreenCTM()!.inverse());
  const cardAt = ({ target }: Event): number | undefined => {
    const index = (target as Element).closest<SVGElement>(".node")?.dataset.node;
    return index === undefined ? undefined : Number(index);
  };

  function zoom(factor: number, { x, y }: { x: number; y: number }): void {
    const { width, height } = view;
    Object.assign(view, { x: x - (x - view.x) / factor, y: y - (y - view.y) / factor });
    Object.assign(view, { width: width / factor, height: height / factor });
  }

  function center(element: Element, wantedScale: number): void {
    const box = element.getBoundingClientRect();
    const point = pointOf(box.x + box.width / 2, box.y + box.height / 2);
    zoom(wantedScale / scale(), point);
    Object.assign(view, { x: point.x - view.width / 2, y: point.y - view.height / 2 });
  }

  function fit(): void {
    Object.assign(view, whole);
    if (scale() > 1.4) zoom(1.4 / scale(), { x: whole.x + whole.width / 2, y: whole.y + whole.height / 2 });
  }

  function matches(): number[] {
    const query = search.value.trim().toLowerCase();
    return nodes.flatMap(({ name, type }, index) =>
      query && `${name} ${type}`.toLowerCase().includes(query) ? [index] : [],
    );
  }

  function light(focus: number | undefined): void {
    const id = nodes[focus ?? -1]?.id;
    const lit = new Set(focus === undefined ? matches() : [focus]);
    for (const [index, { from, to }] of edges.entries()) {
      if (lines[index]!.classList.toggle("lit", from === id || to === id))
        lit.add(indexes.get(from)!).add(indexes.get(to)!);
    }
    for (const [index, card] of cards.entries()) card.classList.toggle("lit", lit.has(index));
    svg.classList.toggle("focused", lit.size > 0 || search.value.trim() !== "");
  }

  function add(tag: string, text: string, parent: Element = panel): HTMLElement {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
  }

  function link(index: number, note: string): void {
    const button = add("button", nodes[index]!.name);
    add("small", note, button);
    button.addEventListener("click", () => {
      select(index);
      center(cards[index]!, Math.max(scale(), 1));
    });
  }

  function select(index: number | undefined): void {
    selected = index;
    light(index);
    panel.replaceChildren();
    const node = nodes[index ?? -1];
    if (node) {
      add("h2", node.name);
      for (const text of [node.type, `${node.lifetime}, in ${node.module}`, `${node.file}:${node.line}`])
        add("p", text);
      for (const [title, near, far] of [
        ["Uses", "from", "to"],
        ["Used by", "to", "from"],
      ] as const) {
        const own = edges.filter((edge) => edge[near] === node.id);
        add("h3", `${title} (${own.length})`);
        for (const edge of own)
          link(
            indexes.get(edge[far])!,
            edge.kind === "forwarded" ? `forwarded ${edge.fields.join(", ")}` : edge.kind,
          );
      }
    } else if (search.value.trim()) {
      add("h3", `Found (${matches().length})`);
      for (const match of matches()) link(match, nodes[match]!.module);
    }
    panel.hidden = !panel.hasChildNodes();
  }

  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    const wanted = Math.min(4, Math.max(0.02, scale() * Math.exp(-event.deltaY / 500)));
    zoom(wanted / scale(), pointOf(event.clientX, event.clientY));
  });
  svg.addEventListener("pointerdown", () => (hasDragged = false));
  svg.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1) return;
    hasDragged ||= Math.hypot(event.movementX, event.movementY) > 1;
    Object.assign(view, { x: view.x - event.movementX / scale(), y: view.y - event.movementY / scale() });
  });
  svg.addEventListener("pointerover", (event) => light(selected ?? cardAt(event)));
  svg.addEventListener("click", (event) => hasDragged || select(cardAt(event)));
  svg.addEventListener("keydown", (event) => event.key === "Enter" && select(cardAt(event)));
  svg.addEventListener("dblclick", ({ target }) => {
    const frame = (target as Element).closest(".module");
    const box = frame?.getBoundingClientRect();
    if (box)
      center(
        frame!,
        Math.min(1.4, 0.95 * scale() * Math.min(svg.clientWidth / box.width, svg.clientHeight / box.height)),
      );
  });
  search.addEventListener("input", () => select(undefined));
  document.querySelector("#fit")!.addEventListener("click", fit);
  fit();
}
