"""The verify command on any order, on extras and on certificates."""

import csv
import io
import shlex
import subprocess

import pytest
from old_replica import OldReplica
from programs import Server, run

FORMATS = ["text", "csv", "jsonl"]


def verify(text, flags="", code=0):
    return run(f"verify --file - {flags}", stdin=text.encode(), code=code)


def table_of(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize(
    "triple, verdict",
    [
        ("256 3329 17", "valid: 256 divides q - 1"),
        ("512 8380417 1753", "valid: "),
        ("1 2 1", "valid: "),
        ("2^23 998244353 15311432", "valid: "),
        ("2^23 998244353 3", "invalid: "),
        ("512 3329 17", "invalid: "),
        ("40 561 2", "invalid: q is composite"),
        ("4 65 8", "invalid: q is composite"),
        ("3 217 25", "invalid: q is composite"),
    ],
)
def test_any_order(triple, verdict):
    code = int(verdict.startswith("invalid"))
    assert run(f"verify --order {triple}", code=code).out.startswith(verdict)
    assert verify(triple, "--any-order", code=code)
    assert verify(f"order q omega\n{triple}", code=code)


def test_an_order_is_printed_under_p():
    assert run("verify --hex --order 100 d01 11 --format csv").out == (
        "line,p,q,omega,valid,reason,composite\n1,256,3329,17,true,,0\n"
    )


@pytest.mark.parametrize(
    "triple, words, command",
    [
        ("256 3329 17", "any order", "verify --order 256 3329 17"),
        ("23 11 2", "swapped", "verify 11 23 2"),
    ],
)
def test_the_reason_gives_the_command_that_works(triple, words, command):
    for name in FORMATS:
        text = run(f"verify {triple} --format {name}", code=1).out
        assert words in text and f"try primeap {command}" in text
    assert command in verify(triple, code=1).out
    assert run(command).out.startswith("valid")


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "line",
    [
        "generate --order 12 --q-bits 70 --count 3 --seed a --lift 3"
        " --root generator --certificate",
        "generate --p-bits 70 --q-bits 250 --count 2 --seed a --certificate",
        "list --order 2^14 --q-bits 20 --root generator --certificate",
        "list --q-max 20 --root least",
        "root 3329 --order 256",
        "root 2^64-2^32+1 --order 2^32 --root generator",
        "moduli --q-bits 62 --product-bits 200 --seed a --k-bits 1000",
        "moduli --order 2^10 --q-bits 40 --product-bits 100 --root first",
    ],
)
def test_all_that_we_print_verifies(line, format):
    count = len(run(f"{line} --format csv").rows)
    outcome = verify(run(f"{line} --format {format}").out, "--format csv")
    assert len(outcome.rows) == count and "warning" not in outcome.err


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "extra", ["two_adic_root", "lifted_omega", "generator", "certificate"]
)
def test_a_wrong_extra_makes_the_row_invalid(extra, format):
    line = (
        "generate --p-bits 30 --q-bits 70 --seed a --two-adicity 5 --lift 2"
        " --root generator --certificate --format"
    )
    [row] = run(line, "csv").rows
    right, wrong = row[extra], "1"
    text = run(line, format).out
    if extra == "certificate":
        right, wrong = f"Q[1] {row['p']}", "Q[1] 3"
    # Each extra is the last place where its digits stand alone.
    start = {"text": "= ", "csv": ",", "jsonl": f'"{extra}":"'}[format]
    start = "" if extra == "certificate" else start
    before, found, after = text.rpartition(start + right)
    assert found and verify(text)
    outcome = verify(before + start + wrong + after, code=1)
    assert "invalid: " in outcome.out and extra in outcome.out


def test_a_certificate_of_another_number_is_wrong():
    line = "generate --q-bits 80 --count 2 --seed a --certificate --format csv"
    first, second = run(line).rows
    second["certificate"] = first["certificate"]
    outcome = verify(table_of([first, second]), "--format csv", code=1)
    assert [row["valid"] for row in outcome.rows] == ["true", "false"]


def test_an_unreadable_extra_gets_a_warning():
    outcome = verify("p,q,omega,lifted_omega\n11,23,2,1.2E+30\n")
    assert "1 valid" in outcome.out
    assert outcome.err.startswith("warning: line 2: lifted_omega is")


def test_an_extra_over_a_limit_gets_a_warning():
    table = run("generate --q-bits 62 --lift 9 --count 3 --format csv").out
    with Server("--max-lift-bits", "128") as small:
        outcome = verify(table, f"--target {small.address}")
    assert "3 valid" in outcome.out
    assert outcome.err.count("lifted_omega") == 3


def test_an_old_server_checks_the_triples_alone(server):
    table = run("generate --q-bits 62 --lift 2 --format csv").out
    old = OldReplica(server.address)
    try:
        outcome = verify(table, f"--target {old.address} --retry-for 0")
    finally:
        old.close()
    assert "1 valid" in outcome.out and "too old" in outcome.err


@pytest.mark.parametrize(
    "limit", ["", "--max-request-bytes 100000", "--max-verify-triples 7"]
)
def test_long_certificates_are_spread_over_calls(limit):
    [row] = run("generate --q-bits 80 --certificate --format csv").rows
    row["certificate"] += "# A remark.\n" * 5000
    with Server(*shlex.split(limit)) as server:
        outcome = verify(table_of([row] * 20), f"--target {server.address}")
    assert "20 triples: 20 valid" in outcome.out


def test_proves_anyones_triple():
    q = 2**255 - 19
    line = f"verify 2 {q} {q - 1} --certificate --format"
    [row] = run(line, "csv").rows
    certificate = row["certificate"]
    assert f"Proof for:\nN {q}\n" in certificate and row["composite"] == "0"
    subprocess.run(
        ["perl", "-MMath::Prime::Util=verify_prime"]
        + ["-e", "local $/; exit !verify_prime(<STDIN>)"],
        input=certificate.encode(),
        check=True,
    )
    assert run(line, "text").out.endswith("\n\n" + certificate)
    assert run(line, "jsonl").objects[0]["certificate"] == certificate
    assert verify(table_of([row]))

    file = f"2,{q},{q - 1}\n11,23,5\n"
    rows = verify(file, "--certificate --format csv", code=1).rows
    assert [each["certificate"] for each in rows] == [certificate, ""]
    assert certificate in verify(file, "--certificate", code=1).out


@pytest.mark.parametrize(
    "line, complaint",
    [
        ("--order 256 256 3329 17", "--order M Q OMEGA"),
        ("97 --columns q", "--columns needs --file"),
        ("--generator 3 --file -", "a column named generator"),
        ("--order x 3329 17", "--order"),
    ],
)
def test_bad_usage(line, complaint):
    assert complaint in run(f"verify {line}", code=2).err
