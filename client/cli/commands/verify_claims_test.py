"""The verify command on claims other than triples, and the primitive root."""

import contextlib
import os
import pty
import random
import subprocess

import pytest
from old_replica import OldReplica
from oracle import is_prime
from programs import command, run

PALLAS = 2**254 + 45560315531419706090280762371685220353
PALLAS_FACTOR = 539204044132271846773
# Its q - 1 is twice the product of two primes of 127 bits and a small number.
HARD_FACTOR = 2**127 - 1
HARD_STEP = 2 * HARD_FACTOR * (2**126 + 7)
HARD = next(q for q in range(1, 999 * HARD_STEP, HARD_STEP) if is_prime(q))


def verify(text, flags="", code=0):
    data = text if isinstance(text, bytes) else text.encode()
    return run(f"verify --file - {flags}", stdin=data, code=code)


def output_of(*line, stdin=b""):
    done = subprocess.run(line, input=stdin, capture_output=True, check=True)
    return done.stdout


@pytest.mark.parametrize(
    "line, verdict",
    [
        ("97", "valid: q is prime\n"),
        ("91", "invalid: q is composite"),
        ("1", "invalid: q is not prime"),
        ("--order 256 3329", "valid: q is prime, and 256 divides q - 1"),
        ("--order 512 3329", "invalid: the order does not divide"),
        ("--order 256 3329 -17", "valid: "),
        ("--order 256 3329 289", "invalid: omega does not have that order; "
         "its order is 128"),
        ("998244353 --generator 3", "valid: q is prime, and the generator"),
        ("7 --generator 2", "invalid: the generator is not a primitive root; "
         "its order is 3"),
        ("--safe 23", "valid: q is a safe prime\n"),
        ("--safe 23 5", "valid: q is a safe prime, and g has order 22"),
        ("--safe 23 2", "valid: q is a safe prime, and g has order 11"),
        ("--safe 29 2", "invalid: q is not a safe prime"),
        ("--safe 23 22", "invalid: g has order 2"),
        ("--safe 35", "invalid: q is composite"),
    ],
)
def test_claims_on_the_command_line(line, verdict):
    code = int(verdict.startswith("invalid"))
    assert run(f"verify {line}", code=code).out.startswith(verdict)


@pytest.mark.parametrize(
    "text, flags, code, words",
    [
        ("mod r k g\n92274689 11 23 3", "", 2, "--columns"),
        ("mod r k g\n92274689 11 23 3", "--columns q,skip,skip,generator", 1,
         "line 2: invalid: q is composite"),
        ("modulus,order,root\n12289,2048,1945", "", 2, "--columns"),
        ("modulus,order,root\n12289,2048,1945", "--columns q,order,omega", 0,
         "1 valid"),
        ("5 11 23 2 999 7", "", 0, '"column 5", "column 6"'),
        ("p,q,omega,comment\n11,23,2,x", "", 0, 'not checked: "comment"'),
        ("(np.uint64(11), np.uint64(23), np.uint64(5))\n(11, 23, 2)", "", 1,
         "line 1: invalid"),
        ("p11,q23,w5\n11,23,2", "", 2, "line 1: "),
        ("20260101000000 2 6 100 9 2 3FB", "", 0, "q is a safe prime"),
        ("97\n91", "", 1, "line 2: invalid"),
        ("97", "", 0, "Checked: q is prime."),
        ('{"p":23,"g":5}', "", 0, "g has order 22"),
        ("[mod = L=5]\nP = 17\nQ = b\nG = 2\nc = 5", "--hex", 0,
         'not checked: "c"'),
        ("97", "--columns q,root", 2, '"root" is none of'),
    ],
)
def test_claims_in_files(text, flags, code, words):
    outcome = verify(text, flags, code)
    assert words in outcome.out + outcome.err


def test_what_was_not_stated_is_empty_in_csv():
    assert verify("97\n91", "--format csv", code=1).out == (
        "line,p,q,omega,valid,reason,composite\n"
        "1,,97,,true,,0\n2,,91,,false,q is composite,\n"
    )


@pytest.mark.parametrize("format", ["text", "csv", "jsonl"])
@pytest.mark.parametrize(
    "line", ["--order 2^14 --q-bits 20", "--safe --q-max 50"]
)
def test_our_lists_verify(line, format):
    assert ": 5 valid" in verify(run(f"list {line} --format {format}").out).out


# A line of the second one's PEM starts with "//", as a comment would.
@pytest.mark.parametrize("group", ["ffdhe2048", "modp_1536"])
def test_a_named_group_of_openssl_is_safe(group):
    line = f"openssl genpkey -genparam -algorithm DH -pkeyopt group:{group}"
    pem = output_of(*line.split())
    der = output_of("openssl", "dhparam", "-outform", "DER", stdin=pem)
    quick = "--composite-probability 0.1"
    for file in (pem, der):
        assert "g has order (q - 1)/2\n1 claim: 1 v" in verify(file, quick).out
    verify(der[:40] + bytes([der[40] ^ 1]) + der[41:], code=1)


def test_a_certificate_is_a_claim():
    q = 2**127 - 1
    ours = run(f"verify {q} --certificate").out
    prove = f"print((is_provable_prime_with_cert('{q}'))[1])"
    theirs = output_of("perl", "-MMath::Prime::Util=:all", "-e", prove)
    for text in (ours, theirs):
        assert f"the certificate proves q, which is {q}" in verify(text).out
    head = "[MPU - Primality Certificate]\nVersion 1.0\n\nProof for:\nN 23\n\n"
    lucas = head + "Type Lucas\nN 23\nQ[1] 2\nQ[2] 11\nA 5\n"
    verify(lucas)
    assert "invalid" in verify(lucas.replace("A 5", "A 1"), code=1).out
    assert "Novel" in verify(lucas.replace("Lucas", "Novel"), code=2).err


def test_a_proved_row_doubts_only_its_generator():
    factor = 2**89 - 1
    q = next(q for q in range(1, 999 * factor, 6 * factor) if is_prime(q))
    line = f"list --order 3 --q-min {q} --count 1 --root generator"
    text = verify(run(f"{line} --certificate --format csv").out).out
    assert "Primality is proved.\nA wrong generator would pass" in text


def test_the_primitive_root():
    assert run("root 998244353").out.startswith("3\n")
    line = f"root {PALLAS} --factor"
    assert run(f"{line} {PALLAS_FACTOR}").out.startswith("5\n")
    assert "does not divide q - 1" in run(f"{line} 7", code=2).err


def test_what_resists_factoring_is_not_judged():
    known = f"--factor 2 --factor {HARD_FACTOR}"
    g = run(f"root {HARD} {known}").out.split()[0]
    table = f"q,generator\n7,3\n{HARD},{g}\n"
    assert "2 valid" in verify(table, known).out
    error = verify(table, code=2).err
    assert "line 3: " in error and "--factor" in error
    assert "does not divide" in verify("23", "--factor 7", code=2).err


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize("line", ["91", "--safe 2 29 28", "3 7 2 --factor 2"])
def test_an_old_server_never_checks_less(server, version, line):
    replica = OldReplica(server.address, version=version)
    with contextlib.closing(replica):
        flags = f"--target {replica.address} --retry-for 0"
        outcome = run(f"verify {line} {flags}", code=3)
    assert outcome.out == "" and "version 0.3.0" in outcome.err


def test_a_spoiled_number_never_exits_with_0():
    groups = [(11, 23, 2), (1019, 2039, 4), (509, 1019, 9)]
    forms = [
        ("", "{q}", ""),
        ("order,q\n", "{p},{q}", ""),
        ("p;g\n", "{q};{w}", ""),
        ("", "{{{p}ULL, {q}ULL, {w}ULL}},", ""),
        ("", '{{"q":{q},"safe":true}}', ""),
        ("a b c\n", "{w} {p} {q}", "--columns omega,p,q"),
        ("[mod = L=5]\n", "P = {q:x}\nQ = {p:x}\nG = {w:x}", "--hex"),
    ]
    choose = random.Random(1).choice
    for head, row, flags in forms:
        good = [row.format(p=p, q=q, w=w) for p, q, w in groups]
        verify(head + "\n".join(good), flags)
        for i, (p, q, w) in enumerate(groups):
            name = choose([n for n in "pqw" if "{" + n in row])
            wrong = {"p": p + 2, "q": 3 * q, "w": q - 1}[name]
            bad = row.format(**{"p": p, "q": q, "w": w, name: wrong})
            verify(head + "\n".join([*good[:i], bad, *good[i + 1:]]), flags, 1)


def test_a_long_check_shows_progress_on_a_terminal():
    ours, theirs = pty.openpty()
    line = command("verify --file -")
    with subprocess.Popen(
        line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=theirs
    ) as process:
        os.close(theirs)
        assert b"0 claims" in os.read(ours, 100)
        assert b"1 valid" in process.communicate(b"97\n")[0]
    os.close(ours)
