"""Runs the rows of the recipes' table "From other libraries" that have a known
answer. Each command is read from the table itself."""

import re
import shutil
import subprocess

import pytest
from programs import PATIENCE, ROOT, run

TABLE = (ROOT / "docs/recipes.md").read_text().partition("## From other")[2]


def command_for(call, **values):
    """The command in the row of `call`, with `values` for its letters."""
    [row] = [line for line in TABLE.splitlines() if f"`{call}" in line]
    line = row.split("|")[2].strip(" `")
    for letter, value in values.items():
        line = re.sub(rf"(?<![\w-]){letter}(?![\w-])", str(value), line)
    return line


def ours(call, **values):
    """The numbers that stand alone on a line of that command's output."""
    lines = run(command_for(call, **values)).out.splitlines()
    return [int(each) for each in lines if each.isdigit()]


def drawn(call, count=1, **values):
    line = command_for(call, **values)
    return run(f"{line} --count {count} --seed dh-1 --format csv")


def pari(program):
    if not shutil.which("gp"):
        pytest.skip("needs PARI's gp")
    printed = subprocess.check_output(
        ["gp", "-qf"], input=program, text=True, timeout=PATIENCE
    )
    return [int(each) for each in printed.split()]


def test_seal_hands_out_our_list_in_reverse():
    primes = ours("CoeffModulus::Create", **{"2N": 8192, "b": 40})
    assert primes[::-1] == [1099511390209, 1099511480321]


def test_seals_minimal_root():
    assert ours("try_minimal_primitive_root", q=29, m=4) == [12]


def test_openfhes_first_and_last_primes():
    assert ours("FirstPrime", b=30, m=2048) == [1073750017]
    assert ours("FirstPrime", b=49, m=4096) == [562949953548289]
    assert ours("LastPrime", b=30, m=2**23) == [998244353]


def test_lattigos_streams_leave_a_power_of_two_each_way():
    # 2^b + 1 counts as upstream.
    assert ours("NextUpstreamPrimes", b=16, m=2**12, n=2) == [65537, 86017]
    assert ours("NextDownstreamPrimes", b=16, m=2**12, n=2) == [61441, 40961]


def test_paris_primes_of_a_class():
    assert ours("forprimestep", a=11, b=991, r=3, m=14) == pari(
        "forprimestep(q = 11, 991, Mod(3, 14), print(q))"
    )


def test_paris_random_primes_come_from_the_same_set():
    primes = drawn("randomprime", 400, a=3, b=115, r=3, m=14).column("q")
    assert set(primes) == set(
        pari("for(i = 1, 400, print(randomprime([3, 115], Mod(3, 14))))")
    )


def test_sages_range_has_both_its_ends():
    primes = drawn("random_prime", 200, a=11, b=23).column("q")
    assert set(primes) == {11, 13, 17, 19, 23}


def test_openssls_dhparam_has_the_generator_two():
    [row] = drawn("dhparam").rows
    assert (int(row["q"]).bit_length(), row["omega"]) == (2048, "2")


def test_openssls_dsa_group_has_our_sizes():
    line = "openssl genpkey -genparam -algorithm DSA | openssl asn1parse"
    parsed = subprocess.check_output(line, shell=True, timeout=PATIENCE)
    q, p, _ = (int(n, 16) for n in re.findall(rb"INTEGER +:(\S+)", parsed))
    [row] = drawn("genpkey").rows
    assert int(row["p"]).bit_length() == p.bit_length()
    assert int(row["q"]).bit_length() == q.bit_length()


@pytest.mark.parametrize("n", [7, 8, 2**64, 10**40])
def test_paris_next_prime_may_be_n_itself(n):
    assert ours("nextprime(n)", n=n) == pari(f"nextprime({n})")


@pytest.mark.parametrize("q, least", [(19, 2), (41, 6), (998244353, 3)])
def test_the_least_primitive_root(q, least):
    assert ours("primitive_root", q=q) == [least]
