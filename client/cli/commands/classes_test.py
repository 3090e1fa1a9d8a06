"""Congruences and safe primes in each command, and groups as PEM."""

import re
import signal
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from faulty_replica import pass_on
from oracle import cases, flags_of, is_prime, triples_of
from programs import PATIENCE, command, run, shown_on_a_terminal, wait_until

ENDLESS = "generate --safe --q-bits 8192 --count 99 --seed a --format csv"


def numbers(line):
    return [int(number) for number in run(line).out.split()]


def is_safe(q):
    return is_prime(q) and is_prime(q // 2) and q % 2 == 1


def openssl(line, stdin="", folder=None):
    return subprocess.run(
        ["openssl", *line.split()],
        input=stdin,
        cwd=folder,
        capture_output=True,
        check=True,
        text=True,
        timeout=PATIENCE,
    ).stdout


def integers_of(pem):
    found = re.findall(r"INTEGER +:(\S+)", openssl("asn1parse", pem))
    return [int(digits, 16) for digits in found]


@pytest.mark.parametrize("case", cases("classes.jsonl"))
def test_stored_seeds_give_their_triples(case):
    expected = case["results"]
    head, *results = run(
        f"generate --format jsonl {flags_of(case['parameters'])} "
        f"--count {len(expected)} --seed {case['seed']}",
        code=int(any("q" not in result for result in expected)),
    ).objects
    assert case["budget"].items() <= head["plan"]["budget"].items()
    for got, want in zip(results, expected, strict=True):
        for name in "q", "omega":
            assert got.get("triple", {}).get(name) == want.get(name)


def test_a_safe_triple_has_a_p_and_a_bare_class_has_order_one():
    safe = run("generate --safe --q-bits 130 --count 3 --format csv")
    assert safe.out.startswith("index,p,q,omega\n")
    assert [q - 2 * p for p, q, _ in triples_of(safe)] == [1] * 3
    line = "generate --q-residue -2^3+1 --q-modulus 10 --q-bits 40"
    [row] = run(f"{line} --format csv").rows
    assert (row["order"], row["q"][-1], row["omega"]) == ("1", "3", "1")
    assert "of order 1 modulo q" in run(line).out


def test_a_plan_gives_the_combined_class():
    line = "plan --safe --q-residue -1 --q-modulus 8 --q-bits 64"
    text = run(line).out
    assert "\nq is 23 modulo 24\n" in text and "distance of p" not in text
    [row] = run(f"{line} --format csv").rows
    [plan] = run(f"{line} --format jsonl").objects
    for fields in row, plan:
        assert (fields["q_residue"], fields["q_modulus"]) == ("23", "24")


def test_a_p_one_bit_shorter_than_q_is_pointed_to_safe():
    warning = run("plan --p-bits 63 --q-bits 64").err
    assert warning.endswith("\n  primeap plan --safe --q-bits 64\n")


@pytest.mark.parametrize(
    "flags, expected",
    [
        (
            "--q-bits 16 --q-residue 3 --q-modulus 4 --descending --count 1",
            [65519],
        ),
        ("--q-max 20 --q-residue -1 --q-modulus 3", [2, 5, 11, 17]),
        ("--safe --q-max 110", [5, 7, 11, 23, 47, 59, 83, 107]),
        ("--safe --q-max 1e8 --total", [229568]),
    ],
)
def test_known_lists(flags, expected):
    assert numbers(f"list {flags}") == expected


@pytest.mark.parametrize("start", [2, 2**64 - 9000])
def test_each_listed_safe_prime_has_its_own_order(start, faulty):
    expected = list(filter(is_safe, range(start, start + 18001)))
    line = f"list --safe --q-min {start} --q-max {start + 18000}"
    packed = run(f"{line} --format csv")
    assert packed.column("q") == expected
    assert packed.column("order") == [q // 2 for q in expected]
    unpacked = f"--target {faulty(pass_on).address}"
    assert run(f"{line} --format csv {unpacked}") == packed
    assert [
        (each["order"], each["q"])
        for each in run(f"{line} --format jsonl").objects
    ] == [tuple(row.values()) for row in packed.rows]
    assert "least number of order p " in run(f"{line} --root least").out


def test_the_definition_of_ffdhe2048_gives_openssls_group():
    pem = openssl("genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048")
    q = integers_of(pem)[0]
    line = "list --safe --q-residue -1 --q-modulus 2^64 --count 1 --q-min"
    assert numbers(f"{line} {q - 9999 * 2**64}") == [q]


def test_moduli_of_a_class_avoid_a_negative_number():
    line = "moduli --safe --q-residue 3 --q-modulus 4 --q-max 60 --seed a"
    line += " --product-bits 14 --format csv --avoid"
    outcome = run(f"{line} -77")
    assert outcome == run(f"{line} 77")
    assert sorted(outcome.column("q")) == [23, 47, 59]


@pytest.mark.parametrize(
    "name", ["generate", "plan", "list", "moduli --product-bits 9"]
)
@pytest.mark.parametrize(
    "flags, culprit",
    [
        ("--q-residue 6 --q-modulus 9", "--q-residue"),
        ("--order 8 --q-residue 3 --q-modulus 4", "--q-residue"),
        ("--safe --q-residue 1 --q-modulus 5", "--q-residue"),
        ("--q-residue 1", "--q-modulus"),
        ("--q-residue 1 --q-modulus -4", "--q-modulus"),
        ("--q-residue -x --q-modulus 4", "--q-residue"),
        ("--safe --order 4", "--safe"),
    ],
)
def test_a_class_that_cannot_serve_is_refused(name, flags, culprit):
    outcome = run(f"{name} --q-bits 40 {flags}", code=2)
    assert culprit in outcome.err and outcome.out == ""


@pytest.mark.parametrize(
    "flags, label",
    [
        # Between them, these have each form of a length in DER.
        ("--safe --q-max 23 --q-min 23", "DH"),
        ("--safe --q-bits 512", "DH"),
        ("--order 11 --q-max 23", "DH"),
        ("--p-bits 160 --q-bits 1024", "X9.42 DH"),
        ("--order 2^127-1 --q-bits 1015", "X9.42 DH"),
    ],
)
def test_pem_holds_the_triple_as_openssl_writes_it(flags, label):
    line = f"generate {flags} --seed a --format"
    outcome = run(f"{line} pem")
    assert outcome.err == "seed: a\n"
    assert outcome.out.startswith(f"-----BEGIN {label} PARAMETERS-----\n")
    [row] = run(f"{line} csv").rows
    _, p, q, omega = map(int, row.values())
    expected = [q, omega] if label == "DH" else [q, omega, p]
    assert integers_of(outcome.out) == expected
    assert openssl("pkeyparam", outcome.out) == outcome.out
    if q > 2**511:
        assert "are valid" in openssl("pkeyparam -check -noout", outcome.out)


def handshake(authority, server_context, listener):
    """Returns the cipher, and all that the server sent."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(authority)
    incoming, outgoing, heard = ssl.MemoryBIO(), ssl.MemoryBIO(), b""
    client = context.wrap_bio(incoming, outgoing, server_hostname="test")

    def serve():
        connection, _ = listener.accept()
        connection.settimeout(PATIENCE)
        server_context.wrap_socket(connection, server_side=True).close()

    with ThreadPoolExecutor() as pool, socket.create_connection(
        listener.getsockname(), PATIENCE
    ) as wire:
        served = pool.submit(serve)
        while True:
            try:
                client.do_handshake()
                break
            except ssl.SSLWantReadError:
                wire.sendall(outgoing.read())
                received = wire.recv(1 << 16)
                assert received, served.result()
                incoming.write(received)
                heard += received
        served.result()
    return client.cipher()[0], heard


@pytest.fixture
def group(tmp_path):
    """Writes group.pem, and gives its prime. This seed needs few draws."""
    line = "generate --safe --q-bits 2048 --root least --format pem"
    pem = run(f"{line} --seed dh-1").out
    (tmp_path / "group.pem").write_text(pem)
    return integers_of(pem)[0]


def test_openssl_accepts_a_safe_group_and_agrees_on_keys(group, tmp_path):
    openssl("dhparam -check -noout -in group.pem", folder=tmp_path)
    for own in "ab":
        openssl(f"genpkey -paramfile group.pem -out {own}", folder=tmp_path)
        openssl(f"pkey -in {own} -pubout -out {own}.pub", folder=tmp_path)
    secrets = set()
    for own, peer in "ab", "ba":
        line = f"pkeyutl -derive -inkey {own} -peerkey {peer}.pub -out secret"
        openssl(line, folder=tmp_path)
        secrets.add(int.from_bytes((tmp_path / "secret").read_bytes(), "big"))
    [secret] = secrets
    assert secret > 1 and pow(secret, group // 2, group) == 1


def test_a_safe_group_serves_a_tls_handshake(group, tmp_path):
    openssl(
        "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem "
        "-out cert.pem",
        folder=tmp_path,
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert.pem", tmp_path / "key.pem")
    context.load_dh_params(tmp_path / "group.pem")
    # Version 1.3 knows only its own groups.
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    try:
        context.set_ciphers("DHE-RSA-AES128-SHA256")
    except ssl.SSLError:
        pytest.skip("this system's OpenSSL has no DHE cipher suite")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        cipher, heard = handshake(tmp_path / "cert.pem", context, listener)
    assert cipher.startswith("DHE-")
    assert group.to_bytes(256, "big") in heard


@pytest.mark.parametrize(
    "line, complaint",
    [
        ("generate --safe --count 2", "--count must be 1"),
        ("generate --safe --certificate", "--certificate has no place"),
        ("generate --safe --lift 2", "--lift has no place"),
        ("generate --order 256", "odd prime order"),
        ("generate --order 2", "odd prime order"),
        ("generate --q-residue 3 --q-modulus 4", "odd prime order"),
        ("list --safe --count 1", "--format must be"),
        ("plan --safe", "--format must be"),
    ],
)
def test_what_pem_cannot_hold_is_refused(line, complaint):
    outcome = run(f"{line} --q-bits 64 --format pem", code=2)
    assert complaint in outcome.err and outcome.out == ""


def test_a_fail_writes_no_pem():
    outcome = run("generate --p 47 --q-max 282 --format pem", code=1)
    assert outcome.out == "" and "FAIL at step q" in outcome.err


def test_a_long_search_shows_its_time_against_the_plans():
    words = command(f"{ENDLESS} --timeout {PATIENCE}")
    shown = shown_on_a_terminal(words, until=b"on one core")
    assert re.search(rb"0 of 99 triples \(0%\), \d+ s; expect about \d", shown)


def test_a_long_search_takes_turns_and_ends_with_ctrl_c(start_server):
    server = start_server("--threads", "1", "--metrics-listen", "127.0.0.1:0")
    target = f"--target {server.address}"
    with subprocess.Popen(
        command(f"{ENDLESS} {target} --timeout {PATIENCE}"),
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        wait_until(lambda: server.metric("busy_workers") == 1)
        assert run(f"generate --q-bits 1024 --format csv {target}").rows
        process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT
    wait_until(lambda: server.metric("busy_workers") == 0)
