"""What generate and plan print, and where it goes."""

import math
import re
import subprocess

import pytest
from google.protobuf import json_format
from oracle import is_triple, triples_of
from primeap.v1 import primeap_pb2 as pb
from programs import PATIENCE, command, run, shown_on_a_terminal

ENDLESS = "generate --q-bits 62 --count 2^60 --format csv"
EXTRAS = "--p-bits 16 --q-bits 62 --two-adicity 24 --lift 3"


def test_text_has_the_triple_the_seed_and_the_guarantees():
    text = run("generate").out
    numbers = re.findall(r"^  (?:p|q|omega) += (\d+)$", text, re.MULTILINE)
    assert is_triple(*map(int, numbers))
    assert re.search(r"FAIL +at most 2\^-41 +proven", text)
    assert "Theorem 1 applies" in text
    assert run("generate", *re.search(r"--seed \w{64}", text)[0].split()) == (
        (0, text, "")
    )
    assert run("generate").out != text


def test_text_never_understates_a_bound():
    flags = "plan --q-bits 62 --k-bits 1000 --d-bits 100"
    [plan] = run(f"{flags} --format jsonl").objects
    names = "failure composite p_bias same_q q_divides".split()
    names += ["q_divides_given_p", "p_divides"]
    lines = re.findall(
        r" (?:(at most|about) 2\^(\S+)|0) +(proven if GRH|proven|heuristic)",
        run(flags).out,
    )
    assert len(lines) == len(names)
    for name, (words, power, basis) in zip(names, lines):
        assert plan[name]["basis"] == "BASIS_" + basis.split()[-1].upper()
        assert (words == "about") == (basis == "heuristic")
        if plan[name]["at_most"] == 0:
            assert power == ""
        else:
            assert 0 <= float(power) - math.log2(plan[name]["at_most"]) < 0.1


def test_csv_keeps_the_seed_and_fails_out_of_the_table():
    outcome = run(
        "generate --lambda 20 --q-exponent 4 --epsilon 0.5 --seed fail "
        "--count 2 --format csv",
        code=1,
    )
    assert outcome.out == "index,p,q,omega\n1,29,110491,33014\n"
    assert outcome.err.startswith("seed: fail\n")
    assert "\nindex 0: FAIL at step p." in outcome.err


def test_extras_are_further_columns():
    outcome = run(f"generate {EXTRAS} --count 5 --format csv")
    header = "index,p,q,omega,two_adic_root,lifted_omega\n"
    assert outcome.out.startswith(header)
    assert len(triples_of(outcome)) == 5
    for row in outcome.rows:
        _, _, q, omega, root, lift = map(int, row.values())
        assert pow(root, 2**23, q) == q - 1
        assert lift == pow(omega, q**2, q**3)
    lift_only = run("generate --q-bits 62 --lift 2 --format csv").out
    assert lift_only.startswith("index,p,q,omega,lifted_omega\n")


@pytest.mark.parametrize(
    "flags", ["", EXTRAS, "--p 47 --q-max 282", "--q-bits 62 --k-bits 9"]
)
def test_jsonl_is_protobufs_mapping(flags):
    line = f"generate --format jsonl --count 2 {flags}"
    head, *results = run(line, code=None).objects
    assert list(head) == ["seed", "plan"] and len(results) == 2
    assert run(f"plan --format jsonl {flags}").objects == [head["plan"]]
    pairs = [(head["plan"], pb.Plan())] + [(r, pb.Result()) for r in results]
    for printed, message in pairs:
        assert printed == json_format.MessageToDict(
            json_format.ParseDict(printed, message),
            including_default_value_fields=True,
            preserving_proto_field_name=True,
        )


@pytest.mark.parametrize(
    "seed", ['it\'s "a" $seed, é', "two\nlines \x1b[31m\\ 'x'", "-1", "q_bits"]
)
def test_a_seed_stays_text_and_replays(seed):
    line = "generate --q-bits 62 --format"
    assert run(f"{line} jsonl --seed", seed).objects[0]["seed"] == seed
    first = run(f"{line} csv --seed", seed)
    [word] = re.fullmatch(r"seed: ([^\x00-\x1f]+)\n", first.err).groups()
    echo = subprocess.check_output(["bash", "-c", f"printf %s {word}"])
    assert echo.decode() == seed


def test_a_server_gives_the_same_bytes(server):
    line = f"generate {EXTRAS} --seed s --count 3000 --format jsonl"
    embedded = run(line)
    assert run(line, "--target", server.address) == embedded
    assert run(f"--target {server.address} {line}") == embedded
    assert run(line, env={"PRIMEAP_TARGET": server.address}) == embedded


def test_distinct_keeps_the_first_triple_of_each_q():
    line = "generate --p-bits 10 --q-bits 14 --seed s --format csv"
    firsts = {}
    for row in run(f"{line} --count 2000", code=1).rows:
        firsts.setdefault(row["q"], row)
    distinct = run(f"{line} --count 60 --distinct").rows
    assert distinct == list(firsts.values())[:60]
    assert int(distinct[-1]["index"]) > 60


def test_distinct_stops_when_nothing_is_left():
    barren = run("generate --p 47 --q-max 282 --distinct", code=1).err
    assert "only 0 of 1" in barren and "--q-max" in barren
    last = "generate --p 3 --q-max 13 --first-index 2^63-2 --count 2 --seed"
    # With this seed, the last two indexes draw the same one of 7 and 13.
    outcome = run(f"{last} a --distinct", code=1)
    assert "before the last index" in outcome.err


def test_a_timeout_leaves_whole_rows():
    line = "generate --q-bits 300 --count 2^60 --format csv --timeout 0.3"
    outcome = run(line, code=3)
    assert "--timeout of 300ms ran out" in outcome.err
    assert outcome.column("index") == list(range(len(outcome.rows)))
    assert outcome.out[-1:] in ("\n", "")


def test_a_closed_pipe_ends_it_quietly():
    with subprocess.Popen(
        command(ENDLESS, "--seed", "s"),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.wait(PATIENCE) == 141
        assert process.stderr.read() == b"seed: s\n"


@pytest.mark.parametrize("line", [ENDLESS, "plan", "--help"])
@pytest.mark.parametrize(
    "redirection, cause",
    [(">/dev/full", "No space left"), (">&-", "Bad file descriptor")],
)
def test_output_that_cannot_be_written(line, redirection, cause):
    done = subprocess.run(
        ["bash", "-c", f'"$@" {redirection}', "bash", *command(line)],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == 4
    assert f"cannot write the output: {cause}" in done.stderr


def test_progress_shows_on_a_terminal_only():
    line = "generate --q-bits 500 --count 1000000 --format csv --timeout"
    assert "\r" not in run(line, "0.7", code=3).err
    shown = shown_on_a_terminal(command(line, str(PATIENCE)), until=b"\x1b[K")
    assert re.search(rb"\r\d+ of 1000000 triples \(\d+%\), \d+ s", shown)
