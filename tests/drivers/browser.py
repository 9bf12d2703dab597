"""What a test does in a browser, whichever it is. chromium.py and firefox.py have the rest."""

import json
import time

PATIENCE_SECONDS = 300


def wait_for(condition, what):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise RuntimeError(f"waited in vain for {what}")
        time.sleep(0.01)
    return value


class Browser:
    """One tab. `events` holds what it has reported since the page was opened.

    Both protocols have numbered calls, their answers, and events. A browser supplies `send` and
    `read` for those, and `evaluate`, `resize`, `open`, `move_mouse`, `press_mouse`, `hold`,
    `download`, `problems`, `questions` and `close`.
    """

    def __init__(self):
        self.calls, self.events = 0, []

    def receive(self):
        message = self.read()
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        self.calls += 1
        number = self.calls
        self.send({"id": number, "method": method, "params": params})
        while (message := self.receive()).get("id") != number:
            pass
        if "error" in message:
            raise RuntimeError(message)
        return message["result"]

    def reported(self, method):
        self.evaluate("0")
        return [event["params"] for event in self.events if event["method"] == method]

    def each(self, selector, expression):
        """The expression's value for each element `e`, with its index `i`, that matches."""
        return self.evaluate(
            f"[...document.querySelectorAll({json.dumps(selector)})].map((e, i) => {expression})")

    def texts(self, selector):
        return self.each(selector, "e.textContent")

    def boxes(self, selector):
        return self.each(selector, "e.getBoundingClientRect().toJSON()")

    def scroll_to(self, selector, index=0):
        """At an edge, it might be under a scroll bar."""
        self.each(selector,
                  f"i === {index} && e.scrollIntoView({{block: 'center', inline: 'center'}})")

    def point_at(self, selector, index=0):
        box = self.boxes(selector)[index]
        middle = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        self.move_mouse(**middle)
        return middle

    def click(self, selector, index=0, times=1):
        """Twice is a double click."""
        self.scroll_to(selector, index)
        self.press_mouse(times, **self.point_at(selector, index))

    def navigate(self, script):
        """Runs a script that loads a page, such as `history.back()`, and waits for that page."""
        def has_loaded():
            try:
                return self.evaluate("!window.isLeft && document.readyState === 'complete'")
            except RuntimeError:
                return False  # It is between two pages.

        self.evaluate("addEventListener('pageshow', () => window.isLeft = false)")
        self.evaluate(f"(window.isLeft = true, setTimeout(() => {script}))")
        wait_for(has_loaded, script)

    def press(self, *keys):
        for key in keys:
            self.hold(key, 1)
