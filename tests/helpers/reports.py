"""Reading a report as its reader would: its text, and its steps on a calculator."""

import html
import math
import os
import re
import subprocess

from fescf.output.report.figures import Gallery
from fescf.output.report.page import write_report

_KEYS = {
    "×": "*",
    "−": "-",
    "√": "sqrt",
    "π": "pi",
    "^": "**",
    "²": "**2",
    "³": "**3",
    "⁴": "**4",
    "⁷": "**7",
}
_FUNCTIONS = {"sqrt": math.sqrt, "pi": math.pi, "exp": math.exp, "log": math.log10}


def report_of(result, folder):
    return write_report(result, Gallery(), folder / "report.html").read_text(encoding="utf-8")


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", "", markup, flags=re.S)).split())


def calculator(numbers):
    keyed = re.sub(r"\|(.*)\|", r"abs(\1)", numbers).translate(str.maketrans(_KEYS))
    return eval(keyed, {"__builtins__": {"abs": abs, "min": min, "max": max}} | _FUNCTIONS)


def steps_of(markup):
    """Each step's clause, symbol, numbers and result, as printed."""
    return [
        [
            text_of(re.search(rf'class="{part}">(.*?)</(td|span)>', row)[1])
            for part in ("clause", "symbol", "numbers", "value")
        ]
        for row in re.findall(r'<tr class="step.*?</tr>', markup, re.S)
    ]


def assert_steps_reproduce(markup):
    """Five digits in each of up to eight factors leave 4e-4. Q is also rounded down to 0.001."""
    steps = steps_of(markup)
    for clause, symbol, numbers, result in steps:
        slack = 1e-3 * (symbol == "Q") + 4e-4 * abs(calculator(result)) + 2e-5
        assert clause and abs(calculator(numbers) - calculator(result)) <= slack, (symbol, numbers, result)
    assert "do not give the value" not in markup
    return steps


def chromium(page, profile, *options):
    quiet = ["gpu", "quic", "background-networking", "component-update", "sync"]
    command = ["chromium", "--headless", "--no-first-run", *(f"--disable-{what}" for what in quiet)]
    # It does not start as root with its sandbox.
    command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command += [f"--user-data-dir={profile}", *options, page.as_uri()]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=120).stdout


def printed(page, folder):
    """The pages' words with their boxes, in pdftotext's markup."""
    chromium(page, folder / "profile", "--no-pdf-header-footer", f"--print-to-pdf={folder / 'report.pdf'}")
    command = ["pdftotext", "-bbox", folder / "report.pdf", "-"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.split("<page ")[
        1:
    ]
