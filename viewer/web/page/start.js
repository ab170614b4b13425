// Loads the playground, and says so if it cannot. A module could not: it fails in silence.

import("./playground.js").catch((/** @type {unknown} */ error) => {
  document.getElementById("cover")?.classList.add("failed");
  const cause =
    location.protocol === "file:"
      ? "A browser runs this page only from a web server. In its folder, start one with: python3 -m http.server --bind 127.0.0.1"
      : `The page could not be loaded: ${String(error)}`;
  document.getElementById("state")?.replaceChildren(cause);
});
