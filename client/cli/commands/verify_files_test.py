"""The verify command on files that other programs wrote, and on its own."""

import json
import subprocess

import pytest
from programs import run


def verify(text, flags="", code=0):
    data = text if isinstance(text, bytes) else text.encode()
    return run(f"verify --file - {flags}", stdin=data, code=code)


@pytest.mark.parametrize(
    "flags",
    [
        "--q-bits 62",
        "--p-bits 30 --q-bits 80 --two-adicity 5 --lift 2 --certificate",
        "--q-bits 62 --k-bits 1000 --d-bits 1000",
        "",
    ],
)
def test_reads_our_own_text(flags):
    text = run(f"generate --seed 7 --count 3 {flags}").out
    outcome = verify(text)
    assert outcome.out.startswith("3 triples: 3 valid\n") and not outcome.err
    assert "1 invalid" in verify(text.replace(" = ", " = 1", 1), code=1).out


def test_counts_the_fails_in_our_own_text():
    line = "generate --seed a --count 40 --q-bits 9 --p-bits 7"
    text = run(line, code=1).out
    fails = text.count(": FAIL")
    outcome = verify(text)
    assert outcome.out.startswith(f"{40 - fails} triples: {40 - fails} valid")
    assert outcome.err.endswith(f"no triple: {fails}\n")


@pytest.mark.parametrize("write", [repr, json.dumps])
def test_reads_what_python_prints(write):
    rows = [(11, 23, 2), (11, 23, 5), (2, 2**1279 - 1, 2**1279 - 2)]
    for text in (write(rows), "\n".join(map(write, rows))):
        assert "3 triples: 2 valid, 1 invalid" in verify(text, code=1).out


@pytest.mark.parametrize("algorithm", ["DSA", "DHX"])
def test_reads_the_groups_of_openssl(algorithm):
    def openssl(line, stdin=b""):
        return subprocess.run(
            ["openssl", *line.split()],
            input=stdin,
            capture_output=True,
            check=True,
        ).stdout

    pem = openssl(
        f"genpkey -genparam -algorithm {algorithm} "
        "-pkeyopt pbits:1024 -pkeyopt qbits:160"
    )
    der = openssl("asn1parse -noout -out /dev/stdout", pem)
    for file in (pem, der, openssl("pkeyparam -text", pem)):
        text = verify(file).out
        assert "1 triple: 1 valid" in text and "their p is our q" in text
    [row] = verify(der, "--format csv").rows
    assert [int(row[name]).bit_length() for name in "pq"] == [160, 1024]
    spoiled = der[:40] + bytes([der[40] ^ 1]) + der[41:]
    assert "1 invalid" in verify(spoiled, code=1).out


def test_the_summary_names_the_lines_passed_over():
    table = "Run of 2026-01-02\na,b,c\n11,23,2\n# the last\n3,7,2\n"
    remark = "3 lines passed over, as they cannot be rows: lines 1-2, 4.\n"
    assert verify(table).out.endswith(remark)
    assert verify(table, "--format csv").err.endswith(remark)


def test_hex_is_suggested_and_read():
    table = "b,2f,a\n11,23,2\n"
    error = verify(table, code=2).err
    assert "line 1: " in error and "add --hex" in error
    rows = verify(table, "--hex --format csv", code=1)
    assert rows.column("q") == [0x2F, 0x23]
    assert "add --hex" in run("verify b 17 2", code=2).err
    assert run("verify --hex b 17 2").out.startswith("valid")
