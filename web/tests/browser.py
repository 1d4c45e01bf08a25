"""Starts Debian's Chromium or Firefox, cut off from the network, and hears what goes wrong in its pages."""

import json
import os
import shutil
from contextlib import closing, contextmanager

import websocket
from selenium import webdriver

NAME = os.environ.get("IGLA_BROWSER", "chromium")

# A request that the page's own policy stops is a fault too, and not every browser logs it.
REPORT_VIOLATIONS = """() => addEventListener("securitypolicyviolation", (event) => {
  console.error(`${event.violatedDirective} stopped ${event.blockedURI}`);
})"""


def chromium(downloads):
    options = webdriver.ChromeOptions()
    options.binary_location, options.enable_bidi = shutil.which("chromium"), True
    for flag in [
        "--headless",
        "--disable-dev-shm-usage",
        "--disable-component-update",
        "--force-prefers-reduced-motion",
        "--hide-scrollbars",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--no-proxy-server",
    ]:
        options.add_argument(flag)
    # Chromium does not start as root with its sandbox.
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    preferences = {
        "download.default_directory": str(downloads),
        "profile.default_content_setting_values.automatic_downloads": 1,
    }
    options.add_experimental_option("prefs", preferences)
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


def firefox(downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location, options.enable_bidi = shutil.which("firefox-esr"), True
    options.add_argument("--headless")
    for name, value in {
        "browser.download.alwaysOpenPanel": False,
        "browser.download.dir": str(downloads),
        "browser.download.folderList": 2,
        "browser.download.viewableInternally.enabledTypes": "",
        "network.dns.disabled": True,
        "network.proxy.type": 0,
        "ui.prefersReducedMotion": 1,
        "ui.useOverlayScrollbars": 1,
    }.items():
        options.set_preference(name, value)
    return webdriver.Firefox(options, webdriver.FirefoxService(os.environ["GECKODRIVER"]))


class Browser:
    """Selenium's `driver`, and a WebDriver BiDi connection to the same session."""

    def __init__(self, driver, socket):
        self.driver, self.socket, self.events = driver, socket, []
        self.ask("session.subscribe", events=["log.entryAdded", "network.beforeRequestSent"])
        self.ask("script.addPreloadScript", functionDeclaration=REPORT_VIOLATIONS)

    def ask(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        while (message := json.loads(self.socket.recv()))["type"] == "event":
            self.events.append(message["params"])
        if message["type"] == "error":
            raise RuntimeError(f"{method}: {message['message']}")
        return message["result"]

    def take_faults(self):
        """The errors, console messages and requests to the network since the last call."""
        # Earlier events arrive before this answer does.
        self.ask("browsingContext.getTree")
        events, self.events = self.events, []
        urls = [event["request"]["url"] for event in events if "request" in event]
        remote = [url for url in urls if not url.startswith(("file:", "blob:", "data:", "about:"))]
        return [event["text"] for event in events if "text" in event] + remote


@contextmanager
def started(downloads):
    with {"chromium": chromium, "firefox": firefox}[NAME](downloads) as driver:
        driver.set_script_timeout(120)
        address = driver.capabilities["webSocketUrl"].replace("localhost", "127.0.0.1")
        socket = websocket.create_connection(address, 120, suppress_origin=True, http_no_proxy=["*"])
        with closing(socket):
            yield Browser(driver, socket)
