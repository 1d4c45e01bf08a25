// What the reader has chosen is kept in the address, so that a reload and a new tab show the same page.
// An address is a view and then settings, as in `#pair-3-2&hide=1&floor=0.25`.

const address = {
  view: "",
  settings: new URLSearchParams(),

  /** Takes in the browser's address. Names stay hidden, since Back may lead to an address from before they were. */
  read() {
    const [view = "", ...settings] = location.hash.slice(1).split("&");
    const hide = this.get("hide");
    this.view = view;
    this.settings = new URLSearchParams(settings.join("&"));
    this.set("hide", hide || this.get("hide"));
  },

  /** @param {string} key */
  get(key) {
    return this.settings.get(key) ?? "";
  },

  /**
   * An empty value stands for the default.
   * @param {string} key
   * @param {string} value
   */
  set(key, value) {
    if (value) this.settings.set(key, value);
    else this.settings.delete(key);
    this.replaceView(this.view);
    for (const link of document.querySelectorAll("a")) link.href = this.of(link.dataset.view ?? "");
  },

  /**
   * The address of a view under the present settings.
   * @param {string} view
   */
  of(view) {
    const settings = String(this.settings);
    return `#${view}${settings && `&${settings}`}`;
  },

  /** @param {string} view */
  open(view) {
    location.hash = this.of(view);
  },

  /**
   * Notes a change within a view, without a step in the history.
   * @param {string} view
   */
  replaceView(view) {
    this.view = view;
    if (this.of(view) !== (location.hash || "#")) history.replaceState(null, "", this.of(view));
  },

  /** The filter may be a student's name, so it is spelt in numbers. */
  get filter() {
    return String.fromCharCode(...this.get("filter").split(".").filter(Boolean).map((unit) => Number.parseInt(unit, 36)));
  },

  set filter(text) {
    this.set("filter", text.split("").map((unit) => unit.charCodeAt(0).toString(36)).join("."));
  },
};
