"""Help, bad usage, and the health command."""

import re
import shlex
import subprocess

import pytest
from programs import BIN, VERSION, run, wait_until

WHOLE = (
    "--p-bits --p --lambda --q-exponent --q-bits --q-max --max-attempts "
    "--k-bits --d-bits --two-adicity --lift --count --threads"
).split()
REAL = "--epsilon --mu --nu --composite-probability --timeout".split()


def flags_in(text):
    return dict(re.findall(r"(?<!no )(--[a-z-]+)( \S+)?", text))


def test_the_version_is_the_projects():
    assert run("--version").out == f"primeap {VERSION}\n"


@pytest.mark.parametrize(
    "name", ["", *"generate list root moduli plan verify density".split()]
)
def test_the_examples_in_help_work(name, tmp_path):
    text = run(f"{name} --help").out
    examples = re.findall(r"^  (primeap .*)", text, re.MULTILINE)
    assert len(examples) >= 2
    for example in examples:
        if "--target" not in example:
            env = {"PATH": str(BIN)}
            assert subprocess.check_output(
                example, shell=True, cwd=tmp_path, env=env
            )


@pytest.mark.parametrize("flag", WHOLE + REAL)
def test_zero_and_less_never_pass_for_a_default(flag):
    needs = {"--mu": "--k-bits 9", "--nu": "--d-bits 9"}.get(flag, "")
    for text in ("0", "-1", ""):
        outcome = run(f"generate {needs}", flag, text, code=2)
        assert re.match(
            f"primeap: {flag}:? .*must.*; try {flag} ", outcome.err
        )
        assert outcome.out == ""


@pytest.mark.parametrize(
    "flags, culprit",
    [
        ("--p-bits 40 --q-bits 40", "--q-bits"),
        ("--p 561 --q-bits 62", "--p"),
        ("--p-bits 31 --q-max 1000", "--q-max"),
        ("--p-bits 9 --d-bits 1000 --nu 2^-20", "--nu"),
        ("--rule tight --q-bits 62", "--rule"),
        ("--lambda 1", "--lambda"),
        ("--mu 0.1", "--mu"),
        ("--q-bits 62 --lift 1e9", "--lift"),
        ("--q-bits 62 --k-bits 1e6 --mu 2^-80", "--mu"),
        ("--rule tight --q-exponent 2", "--rule"),
        ("--primality aks", "--primality"),
        ("--q-bits 4097 --certificate", "--certificate"),
        ("--rule best", "--rule"),
        ("--q-bits 2^32+62", "--q-bits"),
        ("--max-attempts 256", "--max-attempts"),
        ("--format xml", "--format"),
        ("--kernel gpu", "--kernel"),
    ],
)
def test_errors_name_the_flag_and_a_value_that_works(flags, culprit):
    message = run(f"plan {flags}", code=2).err
    assert re.match(f"primeap: {culprit}[: ]", message)
    assert "_" not in message
    given = flags_in(flags)
    for unwanted in re.findall(r"no (--[a-z-]+)", message):
        del given[unwanted]
    given.update(flags_in(message.partition("; try")[2]))
    assert run("plan " + " ".join(map(" ".join, given.items()))).out


def test_every_numeric_flag_reads_numbers_as_people_type_them():
    line = (
        "generate --seed s --format jsonl --p-bits {} --q-bits {} --count {} "
        "--first-index {} --max-attempts {} --k-bits {} --d-bits {} --lift {} "
        "--two-adicity {} --threads {} --mu {} --timeout {}"
    )
    plain = "32 100 10 1000000 4 1000 16 2 8 2 0.25 100"
    typed = "2^5 0100 1e1 1_000_000 2**2 10^3 0x10 0x2 2^3 02 2^-2 1e2"
    assert run(line.format(*typed.split())) == run(line.format(*plain.split()))


@pytest.mark.parametrize(
    "line, complaint",
    [
        ("generat", "generat"),
        ("generate --qbits 62", "--qbits"),
        ("generate --q-bits", "--q-bits"),
        ("plan --count 2", "primeap plan --help"),
        ("generate --p 3 --p-bits 5", "--p-bits and --p both"),
        ("generate --q-max 99 --q-bits 5", "--q-bits and --q-max both"),
        ("generate --seed ''", "--seed must be"),
        ("generate --seed " + "x" * 257, "--seed must have at most 256"),
        ("generate --seed \udcff", "--seed must be UTF-8"),
        ("generate --first-index 2^63", "--first-index must be"),
        ("generate --first-index 2^63-1 --count 2", "--count"),
        ("generate --lambda " + "9" * 99999, "--lambda must be"),
        ("generate --target ''", "--target must be"),
        ("generate --tls", "--tls needs a server"),
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_bad_usage_gets_a_short_complaint(line, complaint):
    outcome = run("", *shlex.split(line), code=2)
    assert complaint in outcome.err
    assert len(outcome.err) < 300 and outcome.out == ""


@pytest.mark.parametrize(
    "line, flag",
    [
        ("generate --q-bits 62 --seed --distinct", "--seed"),
        ("generate --q-bits 62 --seed= --distinct", "--seed"),
        ("generate --seed --q-bits=62", "--seed"),
        ("density --bits 10 --svg --exact", "--svg"),
        ("verify --file= 11 23 2", "--file"),
    ],
)
def test_a_flag_without_its_value_takes_no_other_argument(line, flag):
    assert f"{flag} must be" in run(line, code=2).err


def test_the_last_of_a_repeated_flag_counts():
    first = "--q-bits 40 --seed a --format jsonl --distinct"
    last = "--q-bits 62 --seed b --format csv --distinct"
    assert run(f"generate {first} {last}") == run(f"generate {last}")
    assert run(f"--format jsonl generate {last}") == run(f"generate {last}")


def test_a_seed_may_look_like_a_flag():
    line = "generate --q-bits 62 --format jsonl --seed=--distinct"
    assert run(line).objects[0]["seed"] == "--distinct"


def test_a_proof_is_capped_and_does_not_outlast_the_timeout():
    line = "generate --primality proven --p 65537 --q-bits 4097 --seed 1"
    assert "4096 bits (--max-aprcl-bits)" in run(line, code=2).err
    # The proof would take longer than `run` waits.
    outcome = run(f"{line} --max-aprcl-bits 4097 --timeout 2", code=3)
    assert "--timeout" in outcome.err


def test_flags_of_the_embedded_service_are_not_ignored(server):
    outcome = run("generate --threads 2 --target", server.address, code=2)
    assert "give it to primeap-server" in outcome.err


def test_health_says_serving_and_refuses_an_unknown_service(server):
    address = server.address
    assert run("health").out == "embedded: SERVING\n"
    assert run(f"health --target {address} --format jsonl").objects == [
        {"target": address, "status": "SERVING"}
    ]
    unknown = run(f"health --target {address} --service x", code=2)
    assert unknown.err.startswith("primeap: --service")


def test_health_asks_every_address(server, dead_address):
    line = f"health --format csv --target {server.address},{dead_address}"
    outcome = run(line, code=3)
    assert outcome.rows == [
        {"target": server.address, "status": "SERVING"},
        {"target": dead_address, "status": "UNREACHABLE"},
    ]
    assert "Connection refused" in outcome.err


def test_a_draining_server_is_alive_but_not_serving(start_server):
    server = start_server("--drain-delay-seconds", "600")
    server.process.terminate()
    line = f"health --target {server.address}"
    wait_until(lambda: run(line, code=None).code != 0)
    assert run(line, code=1).out.endswith(": NOT_SERVING\n")
    assert run(f"{line} --service liveness").out.endswith(": SERVING\n")
