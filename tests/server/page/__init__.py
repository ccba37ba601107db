"""The keyboard page in headless Chromium. A package, so that its tests share one browser and one server."""
