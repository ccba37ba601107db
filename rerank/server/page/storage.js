// What outlasts a reload. Settings stay in the browser, and the person's text only in this tab.

// A browser may refuse storage, or have it full. The page then works without.
function store(area) {
  return {
    read(name, fallback) {
      try {
        return window[area].getItem(name) ?? fallback;
      } catch {
        return fallback;
      }
    },
    write(name, value) {
      try {
        window[area].setItem(name, value);
      } catch {
        // Only a reload will show it.
      }
    },
  };
}

const session = store("sessionStorage");

export const settings = store("localStorage");
export const tab = {
  read: (name) => JSON.parse(session.read(name, "null")),
  write: (name, value) => session.write(name, JSON.stringify(value)),
};
