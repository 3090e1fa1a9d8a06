"""Certain primes, and the verify command."""

import subprocess

import pytest
from oracle import is_triple, triples_of
from programs import run


def with_a_root(p, q):
    """An omega of order p, if q is prime; and as near as can be, if not."""
    powers = (pow(g, (q - 1) // p, q) for g in range(2, 100))
    return f"{p} {q} {next((w for w in powers if w != 1), 2)}"


@pytest.mark.parametrize(
    "triple, reason",
    [
        (with_a_root(12143, 2007193456621), "q is composite"),
        (with_a_root(208393, 3825123056546413051), "q is composite"),
        (with_a_root(6652754837, 318665857834031151167461), "q is composite"),
        ("11 1541 9", "q is composite"),
        ("2 9 8", "q is composite"),
        ("11 23 5", "omega does not have order p; its order is 22"),
        ("11 23 1", "omega does not have order p; its order is 1"),
    ],
)
def test_invalid_triples(engine, triple, reason):
    outcome = run(f"verify {triple} {engine}", code=1)
    assert outcome.out == f"invalid: {reason}\n"


@pytest.mark.parametrize(
    "triple",
    [with_a_root(283, 407521), with_a_root(47, 299210837), "2 7 6"],
)
def test_valid_triples(engine, triple):
    assert is_triple(*map(int, triple.split()))
    text = run(f"verify {triple} {engine}").out
    assert text.startswith("valid: ") and "Primality is proved" in text


def test_the_bound_is_reported():
    [triple] = triples_of(
        run("generate --p-bits 70 --q-bits 256 --format csv")
    )
    line = "verify {} {} {} --format jsonl".format(*triple)
    [probable] = run(line, "--composite-probability", "2^-100").objects
    assert (
        probable["valid"] and 0 < probable["composite"]["at_most"] <= 2**-100
    )
    [proven] = run(line, "--primality", "proven").objects
    assert proven["composite"]["at_most"] == 0
    assert proven["q_evidence"] == "EVIDENCE_ECPP"


def test_a_file_reports_each_bound_and_the_worst(tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text(f"p,q,omega\n2,{2**127 - 1},{2**127 - 2}\n11,23,2\n")
    assert "at most 2^-64." in run(f"verify --file {path}").out
    rows = run(f"verify --file {path} --format csv").out.splitlines()[1:]
    assert [float(row.split(",")[-1]) for row in rows] == [2**-64, 0]


@pytest.mark.parametrize(
    "sizes, mode, evidence",
    [
        ("--p-bits 30 --q-bits 150", "proven", "elliptic curves"),
        ("--q-bits 12", "aks", "AKS"),
    ],
)
def test_the_primality_test_leaves_the_sampler_alone(
    engine, sizes, mode, evidence
):
    line = f"generate --seed s --count 3 --max-attempts 9 {sizes} {engine}"
    probable = triples_of(run(f"{line} --format csv"))
    certain = run(f"{line} --primality {mode}").out
    assert certain.count(f"q is prime: proved by {evidence}") == 3
    for p, q, omega in probable:
        assert f"= {p}\n  q     = {q}\n  omega = {omega}\n" in certain


def test_certificates_convince_math_prime_util():
    line = "generate --p-bits 60 --q-bits 170 --certificate --seed s"
    table = run(f"{line} --format csv")
    [row] = table.rows
    assert row["q"] in row["certificate"]
    check = "local $/; exit !verify_prime(<STDIN>)"
    subprocess.run(
        ["perl", "-MMath::Prime::Util=verify_prime", "-e", check],
        input=row["certificate"].encode(),
        check=True,
    )
    assert row["certificate"] in run(line).out
    result = run(f"{line} --format jsonl").objects[1]
    assert result["triple"]["certificate"] == row["certificate"]
    assert "1 valid" in run("verify --file -", stdin=table.out.encode()).out


@pytest.mark.parametrize("format", ["csv", "jsonl"])
def test_reads_what_generate_writes(format, server, tmp_path):
    path = tmp_path / "triples"
    line = f"generate --q-bits 62 --lift 2 --count 12000 --format {format}"
    path.write_text(run(line).out)
    text = run("verify --target", server.address, "--file", path).out
    assert text == "12000 triples: 12000 valid\nPrimality is proved.\n"


def test_each_format_shows_the_invalid_rows():
    table = b"p,q,omega\n11,23,2\n\n11,1541,9\n"
    line = "verify --file - --format"
    text, csv, jsonl = (
        run(line, name, code=1, stdin=table)
        for name in ("text", "csv", "jsonl")
    )
    assert text.out.startswith(
        "line 4: invalid: q is composite\n2 triples: 1 valid, 1 invalid\n"
    )
    assert csv.out == (
        "line,p,q,omega,valid,reason,composite\n"
        "2,11,23,2,true,,0\n4,11,1541,9,false,q is composite,\n"
    )
    defects = [verdict["defect"] for verdict in jsonl.objects]
    assert defects == ["DEFECT_UNSPECIFIED", "DEFECT_Q_NOT_PRIME"]


@pytest.mark.parametrize(
    "row, flags, cause",
    [
        ("11,1.23457E+18,2", "", "spreadsheet"),
        (f"11,{2**200},2", "--primality aks", "try --primality proven"),
    ],
)
def test_rows_before_a_bad_one_keep_their_verdicts(row, flags, cause):
    table = f"p,q,omega\n11,23,2\n{row}\n11,23,2\n".encode()
    outcome = run(f"verify --file - --format csv {flags}", code=2, stdin=table)
    assert outcome.column("line") == [2]
    assert "line 3: " in outcome.err and cause in outcome.err


@pytest.mark.parametrize(
    "line, complaint",
    [
        ("", "P Q OMEGA"),
        ("11 23", "P Q OMEGA"),
        ("11 23 2 --file -", "P Q OMEGA"),
        ("11 -23 2", "Q: "),
        ("11 23 2^99999999999", "OMEGA: "),
        ("11 23 2 --composite-probability 0", "--composite-probability"),
        ("--file /nowhere/q_bits.csv", '"/nowhere/q_bits.csv": No such file'),
        ("--file /", "Is a directory"),
        ("--file -", "no triple"),
    ],
)
def test_bad_usage(line, complaint):
    assert complaint in run(f"verify {line}", code=2).err
