"""Runs the manual's commands and snippets, and follows its links.

In a `console` block, a line that starts with "$ " is a command, and the lines
below it are all that it prints. The commands of a page share one shell. The
Python package's own tests run the `pycon` blocks.
"""

import os
import re
import signal
import socket
import subprocess

import pytest
from programs import BIN, PATIENCE, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Every block of these pages is run, but for the README's two scripts, which
# run this test.
WHOLLY_RUN = ["README.md", "docs/tutorial.md", "docs/recipes.md"]
SEPARATOR = "--- next command ---\n"


def blocks(page, language=r"\w*"):
    pattern = rf"^```{language}\n(.*?)^```\n"
    return re.findall(pattern, page.read_text(), re.M | re.S)


def prose(page):
    return re.sub(r"^```.*?^```\n", "", page.read_text(), flags=re.M | re.S)


def transcript(page):
    """Each command of the page, with what it is said to print."""
    text = "".join(blocks(page, "console"))
    return re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M)


def outputs_of(commands, folder):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        port = str(unused.getsockname()[1])
    script = "".join(f"printf %s '{SEPARATOR}'\n{c}\n" for c in commands)
    with subprocess.Popen(
        ["bash", "-c", script.replace("50051", port) + "wait"],
        cwd=folder,
        env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    ) as shell:
        try:
            printed = shell.communicate(timeout=PATIENCE)[0]
        except subprocess.TimeoutExpired:
            os.killpg(shell.pid, signal.SIGKILL)
            raise
    return printed.split(SEPARATOR)[1:]


@pytest.mark.parametrize("name", WHOLLY_RUN)
def test_commands_print_what_the_page_shows(name, tmp_path):
    page = ROOT / name
    shown = transcript(page)
    commands = [command for command, _ in shown]
    assert commands
    assert list(zip(commands, outputs_of(commands, tmp_path))) == shown
    run = blocks(page, "console") + blocks(page, "pycon")
    assert all(
        block in run or block.startswith("deploy/run.sh")
        for block in blocks(page)
    )


def anchors(page):
    return {
        re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
        for heading in re.findall(r"^#+ (.*)", prose(page), re.M)
    }


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\(([^)\s:]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_prose_is_wrapped_at_80_columns(page):
    """A table's row, a formula or an image has to stay on one line."""
    for line in prose(page).splitlines():
        if not line.startswith(("|", ">", "![")) and " " in line.strip():
            assert len(line) <= 80, line
