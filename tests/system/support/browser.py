"""Headless Chromium, and real web servers that run the snippets of the manual."""
import csv
import os
import shutil
import subprocess

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from .paths import ROOT
from .waiting import free_port, wait_until_listening

PATIENCE = 60
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


def installed(name):
    path = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    assert path, f"{name} is not installed; tests/run installs it"
    return path


class Browser:
    def __init__(self, folder):
        self.downloads = folder / "downloads"
        options = webdriver.ChromeOptions()
        options.binary_location = installed("chromium")
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.add_argument(f"--user-data-dir={folder / 'profile'}")
        options.add_experimental_option("prefs", {
            "download.default_directory": str(self.downloads),
            "profile.default_content_setting_values.automatic_downloads": 1})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(installed("chromedriver")), options=options)
        self.resize(1200)

    def close(self):
        self.driver.quit()

    def resize(self, width, height=900):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def script(self, source, *args):
        return self.driver.execute_script(source, *args)

    def wait(self, condition):
        return WebDriverWait(self.driver, PATIENCE, 0.02).until(lambda _: condition())

    def open(self, url):
        """Loads a page of the site, and waits until it has been drawn."""
        self.driver.get(url)
        self.wait(lambda: self.find_all("main[aria-busy=false]"))

    def find_all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.find(selector).text

    def figures(self, selector="#totals"):
        """The numbers shown under an element, in order."""
        return tuple(self.script(
            "return [...document.querySelectorAll(arguments[0] + ' [data-metric]')]"
            ".map(figure => Number(figure.textContent.replace(/\\D/g, '')))", selector))

    def table(self, selector):
        """The rows of a table; whole numbers become int."""
        cells = self.script(
            "return [...document.querySelectorAll(arguments[0] + ' tbody tr')].map(row => "
            "[...row.cells].map(cell => cell.textContent.replaceAll('\\u00a0', '')))", selector)
        return [tuple(int(cell) if cell.isdigit() else cell for cell in row) for row in cells]

    def csv(self, selector):
        """The rows of the file that a table's button downloads."""
        shutil.rmtree(self.downloads, ignore_errors=True)
        self.find(f"{selector} button.csv").click()
        (path,) = self.wait(lambda: [path for path in self.downloads.glob("*.csv")
                                     if path.stat().st_size])
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))

    def requests(self):
        """{address: bytes} of what the page has loaded."""
        return dict(self.script("return performance.getEntriesByType('resource')"
                                ".map(entry => [entry.name, entry.decodedBodySize])"))

    def errors(self):
        """What the console has reported since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]


def nginx_command(folder, port, snippet):
    temporary = "".join(f"{kind}_temp_path {folder};"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ {temporary}"
        f"include /etc/nginx/mime.types; access_log off;"
        f"server {{ listen 127.0.0.1:{port};\n{snippet} }} }}")
    return [installed("nginx"), "-e", "stderr", "-c", folder / "conf"]


def apache_command(folder, port, snippet):
    modules = "mpm_prefork authz_core alias dir mime headers filter deflate proxy".split()
    (folder / "conf").write_text("\n".join([
        *(f"LoadModule {name}_module /usr/lib/apache2/modules/mod_{name}.so" for name in modules),
        f"Listen 127.0.0.1:{port}", "ServerName 127.0.0.1", "PidFile pid", "ErrorLog log",
        "DefaultRuntimeDir .", "TypesConfig /etc/mime.types", "KeepAlive Off",
        "User nobody", "Group nogroup", snippet]))
    return [installed("apache2"), "-X", "-d", folder, "-f", "conf"]


class WebServer:
    """`kind` is "nginx" or "apache". The public folder is at `url`, a sub-path."""

    def __init__(self, kind, folder, public):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}/estadisticas"
        snippet = (ROOT / f"docs/snippets/{kind}.conf").read_text()
        snippet = snippet.replace("/var/lib/quipu/public", str(public))
        command = {"nginx": nginx_command, "apache": apache_command}[kind](folder, port, snippet)
        self.process = subprocess.Popen(command, start_new_session=True)
        wait_until_listening(self.process, port)

    def close(self):
        self.process.terminate()
        self.process.wait()
