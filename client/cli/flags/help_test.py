"""Help, man pages and completion, which are all made from the flags."""

import re
import subprocess

import pytest
from programs import BIN, ROOT, run

MANUALS = BIN.parent / "manuals"


def commands():
    listing = run("--help").out.partition("Commands:\n")[2].split("\n\n")[0]
    return re.findall(r"^  (\w+)", listing, re.MULTILINE)


def flags_of(name):
    return re.findall(r"^  (--[a-z-]+)", run(f"{name} --help").out, re.M)


def complete(line):
    script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _primeap primeap "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    path = MANUALS / "completions" / "primeap"
    return subprocess.check_output(
        ["bash", "-c", script, "bash", path, *line.split(" ")], text=True
    ).split()


def test_the_name_alone_gives_a_short_help():
    outcome = run("", code=2)
    assert "a command is needed" in outcome.err and outcome.out == ""
    assert len(outcome.err.splitlines()) < 20 and "--target" not in outcome.err
    assert all(f"\n  {name} " in outcome.err for name in commands())


def test_commands_come_before_flags():
    text = run("--help").out
    assert text.index("  health ") < text.index("--")


def test_every_flag_is_everywhere():
    manual = "".join(
        (ROOT / "docs" / name).read_text() for name in ("cli.md", "verify.md")
    )
    assert len(commands()) >= 7
    for name in commands():
        text = run(f"{name} --help").out.partition("Examples:")[0]
        assert "`" not in text and max(map(len, text.splitlines())) <= 80
        page = (MANUALS / "man1" / f"primeap-{name}.1").read_text()
        flags = flags_of(name)
        assert {*complete(f"primeap {name} --")} == {"--help", *flags}
        for flag in flags:
            assert flag.replace("-", "\\-") in page
            assert flag in manual


@pytest.mark.parametrize(
    "line, words",
    [
        ("primeap ge", ["generate"]),
        ("primeap --format csv li", ["list"]),
        ("primeap --format ", ["text", "csv", "jsonl"]),
        ("primeap generate --format ", ["text", "csv", "jsonl", "pem"]),
        ("primeap list --sa", ["--safe"]),
        ("primeap plan --q-r", ["--q-residue"]),
        ("primeap list --root ", ["least", "generator", "first"]),
        (
            "primeap generate --seed list --q-m",
            ["--q-max", "--q-min", "--q-modulus"],
        ),
        ("primeap generate --count ", []),
    ],
)
def test_completion_offers_what_fits(line, words):
    assert complete(line) == words
