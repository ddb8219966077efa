// Runs before a page's own scripts, and lets the crawler see when they are done.
(() => {
  window.alert = window.confirm = window.prompt = window.print = window.open = () => null;

  const timers = new Set();
  const { setTimeout: set, clearTimeout: clear } = window;
  window.setTimeout = (run, delay, ...args) => {
    const id = set(run, delay, ...args);
    if (!(delay > 2500)) {
      timers.add(id);
      set(() => timers.delete(id), delay);
    }
    return id;
  };
  window.clearTimeout = id => {
    timers.delete(id);
    clear(id);
  };

  // The crawler sees a request only on the wire, not while the page digests it.
  let pending = 0;
  for (const [owner, name] of [[window, "fetch"], [Response.prototype, "text"], [Response.prototype, "json"]]) {
    const original = owner[name];
    owner[name] = function (...args) {
      pending++;
      return original.apply(owner === window ? window : this, args).finally(() => pending--);
    };
  }
  const send = XMLHttpRequest.prototype.send;
  XMLHttpRequest.prototype.send = function (...args) {
    pending++;
    this.addEventListener("loadend", () => pending--, { once: true });
    return send.apply(this, args);
  };

  // Copies what web components show into the document proper.
  const flatten = root => {
    for (const link of root.querySelectorAll("a[href]")) {
      if (typeof link.href === "string" && !link.getAttribute("href").startsWith("#")) {
        link.setAttribute("href", link.href); // a router may have moved the base
      }
    }
    for (const element of root.querySelectorAll("*")) {
      if (element.localName === "noscript") {
        element.remove();
      } else if (element.shadowRoot) {
        flatten(element.shadowRoot);
        element.prepend(...element.shadowRoot.childNodes);
      }
    }
  };

  Object.defineProperty(window, "__surfer", {
    value: {
      state: () => ({
        busy: pending > 0 || timers.size > 0 || document.readyState !== "complete",
        size: (document.body?.textContent.length ?? 0) + document.getElementsByTagName("*").length,
      }),
      html: () => {
        flatten(document);
        return "<!doctype html>" + document.documentElement.outerHTML;
      },
    },
  });
})();
