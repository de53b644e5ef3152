// Shows an item's views, downloads and sparkline on its own page in the repository.
//
//   <script src="https://stats.example.edu.pe/widget.js" data-repository="KEY" defer></script>
//
// It is a plain script that needs no other file, as it runs inside other people's pages.
(() => {
  "use strict";

  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const settings = script.dataset;
  const SVG = "http://www.w3.org/2000/svg";
  const SPARKLINE = { width: 120, height: 32, margin: 2, leastMonths: 12, mostMonths: 60 };
  /** An app changes its address and content without loading a page, so both are watched. */
  const WATCH_INTERVAL_MS = 200;
  /** Where the widget goes when the page does not say: the first of these that the page has. */
  const PLACES = [
    "ds-item-page .col-md-4", // DSpace 7+
    "ds-full-item-page .item-page",
    ".item-summary-view-metadata .col-sm-4", // XMLUI
    ".item-summary-view-metadata",
    ".obj_article_details .entry_details", // OJS
    "#metrics-block", // Dataverse
    "main",
    "body",
  ];

  /** @type {(spanish: string, english: string) => string} */
  const say = (spanish, english) =>
    (settings.language || document.documentElement.lang).startsWith("en") ? english : spanish;

  /** As identifierPath in _assets/page.js. @param {string} item */
  function itemFile(item) {
    const escaped = item.replace(
      /[^ -[\]-}\u0080-\uffff]|(^|\/)\.|\.(?=(?:json|svg)\/)/g,
      (text, slash = "") =>
        `${slash}~${text.charCodeAt(slash.length).toString(16).toUpperCase().padStart(2, "0")}`,
    );
    return `items/${escaped
      .split("/")
      .map((name) => encodeURIComponent(name || "~"))
      .join("/")}.json`;
  }

  /** The file of the item that the page's address names, or "". */
  function addressedFile() {
    const path = location.pathname.replace(/;[^/]*/g, "").replace(/%2F/gi, "/");
    const uuid = path.match(/\/(?:items|entities\/[^/]+)\/([0-9a-f-]{36})(?:\/full)?\/?$/i);
    if (uuid) return `uuid/${uuid[1].toLowerCase()}.json`;
    const handle = path.match(/\/handle\/([^/]+\/[^/]+)\/?$/);
    if (handle) return itemFile(handle[1]);
    const article = path.match(/\/article\/view\/(\d+)(?:\/version\/\d+)?\/?$/);
    if (article) return itemFile(`article/${article[1]}`);
    const dataset =
      new URLSearchParams(location.search).get("persistentId") ??
      document.querySelector("meta[name='DC.identifier']")?.getAttribute("content");
    return path.endsWith("/dataset.xhtml") && dataset ? itemFile(dataset) : "";
  }

  /** The handle that a DSpace 7+ page links to, for when Quipu knows no UUIDs. */
  function linkedHandleFile() {
    const link = document.querySelector("ds-item-page-uri-field a[href*='handle']");
    const handle = link?.getAttribute("href")?.match(/(?:handle\.net|\/handle)\/([^/]+\/[^/?#]+)/);
    return handle ? itemFile(handle[1]) : "";
  }

  /** @param {string} path */
  async function fetchJson(path) {
    const reply = await fetch(new URL(path, script.src), {
      credentials: "omit",
      cache: "no-cache",
    });
    return reply.ok ? reply.json() : null;
  }

  /** The key that was given, that of the repository at this address, or the only one. */
  async function findRepository() {
    if (settings.repository) return settings.repository;
    /** @type {NetworkEntry[]} */
    const all = (await fetchJson("index.json")).repositories;
    const bare = (/** @type {string} */ url) => url.replace(/^https?:\/\//, "");
    const here = all
      .filter(({ url }) => bare(location.href).startsWith(`${bare(url)}/`))
      .sort((a, b) => b.url.length - a.url.length);
    if (here.length === 0 && all.length !== 1) throw new Error("set data-repository");
    return (here[0] ?? all[0]).repository;
  }

  /** @type {(tag: string, style: string, ...children: (Node | string)[]) => HTMLElement} */
  function element(tag, style, ...children) {
    const made = document.createElement(tag);
    made.style.cssText = style;
    made.append(...children);
    return made;
  }

  /** @type {(metric: string, count: number, one: string, many: string) => HTMLElement} */
  function figure(metric, count, one, many) {
    const digits = count.toLocaleString("en-US").replace(/,/g, say("\u00a0", ","));
    const value = element("strong", "display:block;font-size:1.4em;line-height:1.2", digits);
    value.dataset.metric = metric;
    return element("span", "", value, element("small", "", count === 1 ? one : many));
  }

  /** Views plus downloads, by month, up to the present one. @param {MonthUse[]} months */
  function sparkline(months) {
    const { width, height, margin, leastMonths, mostMonths } = SPARKLINE;
    const index = (/** @type {Date} */ date) => date.getUTCFullYear() * 12 + date.getUTCMonth();
    const use = new Map(
      months.map((row) => [index(new Date(row.month)), row.views + row.downloads]),
    );
    const last = Math.max(index(new Date()), ...use.keys());
    const length = Math.min(Math.max(last - Math.min(...use.keys()) + 1, leastMonths), mostMonths);
    const values = Array.from({ length }, (_, at) => use.get(last - length + 1 + at) ?? 0);
    const scale = (height - 2 * margin) / Math.max(1, ...values);
    const points = values.map((value, at) => [
      (at * width) / (length - 1),
      height - margin - value * scale,
    ]);

    const line = document.createElementNS(SVG, "polyline");
    line.setAttribute("points", points.join(" "));
    line.style.cssText = "fill:none;stroke:var(--quipu-accent,#c4562a);stroke-width:1.5";
    const title = document.createElementNS(SVG, "title");
    title.append(say(`Uso en los últimos ${length} meses`, `Use in the last ${length} months`));
    const drawing = document.createElementNS(SVG, "svg");
    drawing.setAttribute("viewBox", `0 0 ${width} ${height}`);
    drawing.setAttribute("role", "img");
    drawing.style.cssText = `width:${width}px;height:${height}px`;
    drawing.append(title, line);
    return drawing;
  }

  /** @type {(key: string, item: Item) => HTMLElement} */
  function build(key, { item, totals, months }) {
    const link = element(
      "a",
      "display:inline-flex;flex-wrap:wrap;gap:.5em 1.25em;align-items:center;margin:.75em 0;" +
        "padding:.6em .9em;border:1px solid #8885;border-radius:.4em;color:inherit;" +
        "text-decoration:none",
      figure("views", totals.views, say("visita", "view"), say("visitas", "views")),
      figure(
        "downloads",
        totals.downloads,
        say("descarga", "download"),
        say("descargas", "downloads"),
      ),
      months.length > 0 ? sparkline(months) : "",
    );
    const page = `${key}/item.html?id=${encodeURIComponent(item)}`;
    link.setAttribute("href", new URL(page, script.src).href);
    link.title = say("Ver las estadísticas", "See the statistics");
    link.className = "quipu-widget";
    return link;
  }

  /** A script in the page's text shows the widget where it stands, unless the page is an app. */
  function place(/** @type {HTMLElement} */ widget) {
    const standsInText = document.body.contains(script) && !document.querySelector("ds-app");
    const selectors = settings.target ? [settings.target] : standsInText ? [] : PLACES;
    const home = selectors.map((selector) => document.querySelector(selector)).find(Boolean);
    if (selectors.length === 0 && !widget.isConnected) script.after(widget);
    else if (home && widget.parentElement !== home) home.append(widget);
  }

  /** @type {Promise<string> | undefined} */
  let repository;
  /** Each file that was asked for: its widget, null if it has none, undefined while it loads. */
  const widgets = /** @type {Map<string, HTMLElement | null | undefined>} */ (new Map());
  /** @type {HTMLElement | null | undefined} */
  let shown;

  /** @param {string} file */
  async function load(file) {
    repository = repository ?? findRepository();
    const key = await repository;
    const item = await fetchJson(`${key}/${file}`);
    widgets.set(file, item && build(key, item));
    update();
  }

  /** @param {string} file */
  function widgetOf(file) {
    if (file && !widgets.has(file)) {
      widgets.set(file, undefined);
      load(file).catch((error) => console.warn("Quipu's widget cannot read its figures:", error));
    }
    return widgets.get(file);
  }

  function update() {
    const file = settings.item ? itemFile(settings.item) : addressedFile();
    let widget = widgetOf(file);
    if (widget === null && file.startsWith("uuid/")) widget = widgetOf(linkedHandleFile());
    if (widget !== shown) shown?.remove();
    shown = widget;
    if (widget && document.body) place(widget);
  }

  setInterval(update, WATCH_INTERVAL_MS);
  update();
})();
